import { tick } from '@moped/system';
import type { Inclusion } from './inclusion.js';

const MAX_LINES = 1_000_000;

/** The text of each file that places can name. One that `#line` names or renumbers is put together from its lines. */
export function statedTexts(inclusions: readonly Inclusion[]): Map<string, string> {
  const texts = new Map<string, string>();
  const pieced = new Map<string, Map<number, string>>();
  const seen = new Set<string>();
  for (const { source, start: base, marks } of inclusions) {
    tick();
    if (marks.length === 0) {
      texts.set(source.name, source.text);
      continue;
    }
    for (const [at, { start, file, line }] of [{ start: base, file: source.name, line: 1 }, ...marks].entries()) {
      const [from, to] = [start - base, at < marks.length ? marks[at].directive - base : source.text.length];
      const key = JSON.stringify([source.name, from, to, file, line]);
      if (seen.has(key)) continue;
      seen.add(key);
      const lines = pieced.get(file) ?? new Map<number, string>();
      pieced.set(file, lines);
      addLines(lines, line, source.text.slice(from, to));
    }
  }
  for (const [file, lines] of pieced) {
    const text = texts.has(file) ? undefined : joined(lines);
    if (text !== undefined) texts.set(file, text);
  }
  return texts;
}

function addLines(lines: Map<number, string>, first: number, text: string): void {
  for (const [at, line] of text.split(/\r\n?|\n/).entries()) {
    tick();
    const earlier = lines.get(first + at);
    if (first + at < 1 || line === earlier || line.trim() === '') continue;
    lines.set(first + at, earlier === undefined ? line : `${earlier} ${line.trim()}`);
  }
}

function joined(lines: ReadonlyMap<number, string>): string | undefined {
  let text = '';
  let reached = 1;
  for (const number of Float64Array.from(lines.keys()).sort()) {
    tick();
    if (number > MAX_LINES) return undefined;
    text += '\n'.repeat(number - reached) + lines.get(number);
    reached = number;
  }
  return `${text}\n`;
}
