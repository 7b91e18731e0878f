import { expandClusters, takesValue } from './clusters.js';
import { checkOptions } from './options.js';

/**
 * The options among a check's arguments, with their values, less those whose long names are `omitted`. They are spelt as they
 * were given, except for a cluster that loses a letter.
 */
export function optionsAmong(args: readonly string[], omitted: readonly string[]): string[] {
  const options = Object.values(checkOptions()).flat();

  const kept: string[] = [];
  for (let at = 0; at < args.length && args[at] !== '--'; at++) {
    if (!/^-./.test(args[at])) continue;
    const expanded = expandClusters([args[at]], options);
    const wanted = expanded.filter((option) => !omitted.includes(option.split('=')[0]));
    kept.push(...(wanted.length === expanded.length ? [args[at]] : wanted));
    if (takesValue(expanded.at(-1), options)) at++;
    if (takesValue(wanted.at(-1), options)) kept.push(args[at]);
  }
  return kept;
}
