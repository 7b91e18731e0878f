import { spawnSync } from 'node:child_process';
import { test } from 'vitest';

const IS_INSTALLED = spawnSync('z3', ['--version']).status === 0;
const SEPARATOR = 'next certificate';

export function testWithZ3(title: string, body: () => void): void {
  test(title, ({ skip }) => (IS_INSTALLED ? body() : skip('z3 is not installed')));
}

/** For each certificate, the different lines that Z3 answers, sorted. One process reads them all. */
export function answersTo(certificates: readonly Iterable<string>[]): string[] {
  const texts = certificates.map((certificate) => [...certificate].join(''));
  const input = texts.join(`(echo "${SEPARATOR}")\n(reset)\n`);
  const { stdout, error } = spawnSync('z3', ['-in'], { input, encoding: 'utf8', maxBuffer: 1 << 28 });
  if (error) throw error;
  const outputs = stdout.split(`${SEPARATOR}\n`);
  return texts.map((text, at) => {
    const lines = outputs[at]?.trimEnd().split('\n') ?? [];
    const missing = lines.length === text.match(/^\(push 1\)/gm)?.length ? [] : ['(not one answer to each check)'];
    return [...new Set(lines), ...missing].sort().join(' ');
  });
}

/** The titles of the certificates to which Z3 does not answer as expected, with its answers. */
export function surprises(certificates: readonly [title: string, Iterable<string>][], expected: RegExp): string[] {
  return answersTo(certificates.map(([, certificate]) => certificate)).flatMap((answers, at) =>
    expected.test(answers) ? [] : `${answers}: ${certificates[at][0]}`,
  );
}

export const PROVED = /^unsat$/;
export const REFUTED = /^sat( unsat)?$/;
