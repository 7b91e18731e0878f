import type { Result, Trace, Values } from '@moped/checker';
import { printable } from '../text/printable.js';

// c2bp labels each basic block of the C program, and each instruction in it.
const BLOCK = 'c2bp_b_';
const INSTRUCTION = 'c2bp_i_';

export function renderNewtonVerdict({ verdict }: Result, label: string): string {
  return `${verdict}; Label ${printable(label)} ${verdict === 'YES' ? 'reachable' : 'unreachable'}.\n`;
}

/** Newton's `.p` file, last step first: the name of each block entered, and the predicates before each instruction. */
export function renderNewtonPath(trace: Trace, options: { maxSteps: number }): Iterable<string> {
  const lines: string[] = [];
  for (const { globals, top } of trace.steps(options)) {
    if (!top?.labels) continue;
    for (const label of top.labels) {
      if (label.startsWith(BLOCK)) lines.push(`${label.slice(BLOCK.length)}\n`);
      else if (label.startsWith(INSTRUCTION)) lines.push(`${predicates(globals)}${predicates(top.locals)};\n`);
    }
  }
  return lines.reverse();
}

/** The variables in braces, last declared first. */
function predicates(values: Values): string {
  const braced = [...values].filter(([name]) => name.startsWith('{')).reverse();
  return braced.map(([name, value]) => `${printable(name)}=${Number(value)} `).join('');
}
