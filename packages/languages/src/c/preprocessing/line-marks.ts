import { decodeBytes } from '../../text/decode.js';
import { unitsOf } from './literals.js';
import { expected, Mistake } from './messages.js';
import type { Token } from './tokens.js';

const MAX_LINE = 2 ** 31 - 1;

/** Reads the `12 "file"` of a `#line` or of a marker of GCC's. The flags after a marker do not matter. */
export function statedLine(directive: Token, operands: readonly Token[]): { line: number; file: string | undefined } {
  const [number, name] = [operands.at(0), operands.at(1)];
  if (!number || !/^\d+$/.test(number.text)) throw expected('a line number', number, directive);
  const line = Number(number.text);
  if (line > MAX_LINE) throw new Mistake(number, `a line number may be at most ${MAX_LINE}`);
  return { line, file: name && fileNameOf(name) };
}

function fileNameOf(name: Token): string {
  if (name.kind !== 'string' || name.text[0] !== '"') throw expected("a file's name in quotes", name, name);
  if (!name.text.includes('\\')) return name.text.slice(1, -1);
  const decoded = unitsOf(name);
  // Some generators do not double the backslashes in a Windows path.
  return typeof decoded === 'string' ? name.text.slice(1, -1) : decodeBytes(Uint8Array.from(decoded.units));
}
