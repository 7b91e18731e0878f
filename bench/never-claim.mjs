import { execFileSync, spawnSync } from 'node:child_process';

export function hasSpin() {
  return spawnSync('spin', ['-V']).status === 0;
}

/** Spin's never claim for the negated formula, in the `if`/`goto` form that Moped 1.0.15 reads with -f. */
export function neverClaim(formula) {
  return execFileSync('spin', ['-f', `!(${formula})`], { encoding: 'utf8' })
    .replace(/atomic \{ (.*?) -> assert\(.*\) \}/g, '$1 -> goto accept_all')
    .replace(/\bdo\b/g, 'if')
    .replace(/\bod;/g, 'fi;');
}
