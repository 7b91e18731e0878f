import type { Random } from './random.js';

const FOREIGN_TOKENS = [
  ...'( ) [ ] { } < > ; , : := \' " /* */ // # % * ? ! . - _ --> ==> [] <> stack( X U A E'.split(' '),
  ...'begin end if fi od decl return goto main enforce global local define int atoms weight'.split(' '),
  ...'0 1 31 32 64 4294967296 99999999999999999999999 constructor __proto__ toString'.split(' '),
  ...['\n', '\0', '\ufeff', 'é', '\ud800', '😀'],
];

/** The text with one token or line changed. */
export function mutated(random: Random, text: string): string {
  const tokens = text.match(/\w+|\s+|-->|==>|:=|./gs) ?? [''];
  const words = [...tokens.keys()].filter((index) => /\S/.test(tokens[index]));
  const at = random.pick(words) ?? 0;
  const kindOf = (token: string) =>
    token
      .replace(/^\d+$/, '0')
      .replace(/^[a-z_]\w*$/i, 'a')
      .replace(/^[&|^=+*/-]$/, '+');
  const alike = tokens.filter((token) => kindOf(token) === kindOf(tokens[at]));
  const lines = text.split(/(?<=[\r\n])/);
  const line = random.between(0, lines.length - 1);
  const pieces = random.oneOf(
    [6, () => tokens.with(at, random.pick(alike))],
    [2, () => tokens.with(at, random.pick(FOREIGN_TOKENS))],
    [1, () => tokens.toSpliced(at, 0, random.pick(FOREIGN_TOKENS))],
    [1, () => tokens.toSpliced(at, random.between(1, 4))],
    [1, () => tokens.with(at, tokens[at].repeat(random.pick([2, 3, 500])))],
    [1, () => [text.slice(0, random.between(0, text.length))]],
    [2, () => lines.toSpliced(line, 1)],
    [2, () => lines.toSpliced(line, 0, random.pick(lines))],
  );
  return pieces.join('');
}
