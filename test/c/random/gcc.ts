import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Program } from './program.js';
import { OPAQUE_DEFINITION } from './twin.js';
import type { DataModel } from './types.js';

export interface Fault {
  readonly kind: 'overflow' | 'index' | 'division' | 'shift' | 'pointer';
  readonly line: number;
}

/** A cell's value before `main` and after it. */
export interface Change {
  readonly name: string;
  readonly initial: bigint;
  readonly final: bigint;
}

export type Outcome = { readonly fault: Fault } | { readonly fault?: undefined; readonly cells: readonly Change[] };

/** `bounds-strict` also checks an array that is the last member of a struct. */
const FLAGS = [
  '-std=gnu11',
  '-O0',
  '-w',
  '-fsigned-char',
  '-fsanitize=undefined,bounds-strict',
  '-fno-sanitize-recover=all',
];

const TIMEOUT_MS = 60_000;

/** The sanitizer's messages. The first that matches counts. */
const KINDS: readonly [RegExp, Fault['kind']][] = [
  [/^shift exponent|^left shift of negative value/, 'shift'],
  [/cannot be represented/, 'overflow'],
  [/^division by zero/, 'division'],
  [/^index -?\d+ out of bounds/, 'index'],
  [/null pointer/, 'pointer'],
];

/** Includes the program, and prints its cells before and after the run. */
function wrapper({ cells }: Program): string {
  const prints = cells.map(({ text, type }) =>
    type.signed ? `printf("%lld\\n", (long long)${text});` : `printf("%llu\\n", (unsigned long long)${text});`,
  );
  return `#include <stdio.h>
${OPAQUE_DEFINITION}
#define main checked_main
#include "p.c"
#undef main
static void print_cells(void) { ${prints.join(' ')} }
int main(void) { print_cells(); checked_main(); print_cells(); return 0; }
`;
}

function faultIn(report: string): Fault {
  const [, line, message = ''] = /\bp\.c:(\d+):\d+: runtime error: (.*)/.exec(report) ?? [];
  const [, kind] = KINDS.find(([pattern]) => pattern.test(message)) ?? [];
  if (!kind) throw new Error(`the compiled program failed in an unknown way:\n${report}`);
  return { kind, line: Number(line) };
}

function run(program: Program, text: string): Outcome {
  const { dataModel, wrap } = program.dialect;
  const cwd = mkdtempSync(join(tmpdir(), 'moped-c-'));
  const options = { cwd, encoding: 'utf8', timeout: TIMEOUT_MS } as const;
  try {
    writeFileSync(join(cwd, 'p.c'), text);
    writeFileSync(join(cwd, 'wrapper.c'), wrapper(program));
    const flags = [...FLAGS, ...(dataModel === 'ILP32' ? ['-m32'] : []), ...(wrap ? ['-fwrapv'] : [])];
    const compiled = spawnSync('gcc', [...flags, 'wrapper.c', '-o', 'p'], options);
    if (compiled.status !== 0) throw new Error(`gcc failed: ${compiled.error ?? compiled.stderr}`);
    const { status, signal, stdout, stderr } = spawnSync(join(cwd, 'p'), options);
    if (status !== 0) return { fault: faultIn(stderr || `${signal}`) };
    const values = stdout.split('\n').slice(0, -1).map(BigInt);
    const { cells } = program;
    return {
      cells: cells.map((cell, at) => ({ name: cell.text, initial: values[at], final: values[cells.length + at] })),
    };
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

/** The twin decides whether there is a fault. If there is none, the text itself must end with the same values. */
export function compiledOutcome(program: Program): Outcome {
  const outcome = run(program, program.twin);
  if (!outcome.fault)
    assert.deepEqual(run(program, program.text), outcome, 'the program and its twin differ under gcc');
  return outcome;
}

/** Whether GCC and its sanitizer are here, and work with this data model. */
export function canCompile(dataModel: DataModel): boolean {
  const size = dataModel === 'LP64' ? 8 : 4;
  const text = `_Static_assert(sizeof(long) == ${size}, "");\nint main(void) { return 0; }\n`;
  try {
    return !run({ dialect: { dataModel, wrap: false }, text, twin: text, cells: [] }, text).fault;
  } catch {
    return false;
  }
}
