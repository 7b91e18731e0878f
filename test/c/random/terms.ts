import { fork, opaque } from './twin.js';
import { common, highest, INT, type Integer, lowest, postfix, promoted } from './types.js';

/** An integer expression, with bounds on its value. They tell which operations on it cannot fail. */
export interface Term {
  readonly text: string;
  readonly precedence: number;
  /** After promotion. */
  readonly type: Integer;
  readonly low: bigint;
  readonly high: bigint;
}

/** From the loosest to the tightest. */
const LEVELS = [
  ',',
  '=',
  '?',
  '||',
  '&&',
  '|',
  '^',
  '&',
  '== !=',
  '< <= > >=',
  '<< >>',
  '+ -',
  '* / %',
  'prefix',
  'postfix',
];

export const precedenceOf = (operator: string) => LEVELS.findIndex((level) => level.split(' ').includes(operator));

export const ASSIGNMENT = precedenceOf('=');
export const PREFIX = precedenceOf('prefix');
export const POSTFIX = precedenceOf('postfix');

export type Bounds = Pick<Term, 'low' | 'high'>;

export const TRUTH: Bounds = { low: 0n, high: 1n };

export const fits = ({ low, high }: Bounds, type: Integer) => low >= lowest(type) && high <= highest(type);

export const mayBe = ({ low, high }: Bounds, value: bigint) => low <= value && value <= high;

export const hasAtMostBits = ({ low, high }: Bounds, bits: number) =>
  high - low < 2n ** BigInt(bits) && fits({ low, high }, { ...INT, bits: bits + 1 });

/** The bounds after a conversion. */
function within(type: Integer, bounds?: Bounds): Bounds {
  return bounds && fits(bounds, type)
    ? { low: bounds.low, high: bounds.high }
    : { low: lowest(type), high: highest(type) };
}

export function term(text: string, type: Integer, bounds?: Bounds, precedence = POSTFIX): Term {
  return { text, precedence, type: promoted(type), ...within(type, bounds) };
}

export const constant = (text: string, type: Integer, value: bigint) => term(text, type, { low: value, high: value });

export function small(value: number): Term {
  return { ...constant(`${value}`, INT, BigInt(value)), precedence: value < 0 ? PREFIX : POSTFIX };
}

/** Has only the parentheses that the grammar demands, so that the parser's precedences are tested. */
export const operand = ({ text, precedence }: Term, least = ASSIGNMENT) => (precedence < least ? `(${text})` : text);

export const cast = (type: Integer, value: Term) =>
  term(`(${type.name})${operand(value, PREFIX)}`, type, value, PREFIX);

export function unary(operator: string, value: Term): Term {
  const inner = operand(value, PREFIX);
  // Two signs must not run together into `--` or `++`.
  const gap = '+-'.includes(operator) && value.precedence === PREFIX ? ' ' : '';
  const text = opaque(`${operator}${gap}${opaque(inner)}`);
  const { type, low, high } = value;
  if (operator === '!') return term(text, INT, TRUTH, PREFIX);
  const bounds = { '+': value, '-': { low: -high, high: -low }, '~': { low: ~high, high: ~low } }[operator];
  return term(text, type, bounds, PREFIX);
}

function hull(...values: bigint[]): Bounds {
  const sorted = values.toSorted((a, b) => Number(a - b));
  return { low: sorted[0], high: sorted.at(-1) };
}

const isShift = (operator: string) => operator === '<<' || operator === '>>';

export const typeOf = (left: Term, operator: string, right: Term) =>
  isShift(operator) ? left.type : common(left.type, right.type);

/** Bounds on the mathematical result, which may not fit its type. None if nothing useful is known. */
export function boundsOf(left: Term, operator: string, right: Term): Bounds | undefined {
  const type = typeOf(left, operator, right);
  const a = within(type, left);
  const b = isShift(operator) ? right : within(type, right);
  const corners = (apply: (x: bigint, y: bigint) => bigint) =>
    hull(...[a.low, a.high].flatMap((x) => [apply(x, b.low), apply(x, b.high)]));
  switch (operator) {
    case '+':
      return corners((x, y) => x + y);
    case '-':
      return corners((x, y) => x - y);
    case '*':
      return corners((x, y) => x * y);
    case '<<':
    case '>>':
      if (b.low < 0n || b.high >= type.bits) return undefined;
      return corners((x, y) => (operator === '<<' ? x << y : x >> y));
    case '/':
      return b.low >= 0n ? hull(0n, a.low, a.high) : hull(a.low, a.high, -a.low, -a.high);
    case '%': {
      const most = hull(-b.low, b.high, 1n).high - 1n;
      return hull(a.low < 0n ? -most : 0n, most);
    }
    case '&':
      return b.low >= 0n ? hull(0n, b.high) : undefined;
    default:
      return undefined;
  }
}

export function binary(left: Term, operator: string, right: Term): Term {
  const precedence = precedenceOf(operator);
  const [a, b] = [operand(left, precedence), operand(right, precedence + 1)];
  if (operator === ',') return { ...right, text: `${a}, ${b}`, precedence };
  const text = opaque(`${opaque(a)} ${operator} ${opaque(b)}`);
  if (/^(&&|\|\||[=!<>]=|[<>])$/.test(operator)) return term(text, INT, TRUTH, precedence);
  return term(text, typeOf(left, operator, right), boundsOf(left, operator, right), precedence);
}

export function conditional(condition: Term, yes: Term, no: Term): Term {
  const precedence = precedenceOf('?');
  const text = `${operand(condition, precedence + 1)} ? ${yes.text} : ${operand(no, precedence)}`;
  return term(opaque(text), common(yes.type, no.type), hull(yes.low, yes.high, no.low, no.high), precedence);
}

/** The twin spells the operation out, and so evaluates `target` twice: it must have no side effect. */
export function compoundAssignment(target: string, operator: string, value: Term): string {
  const spelledOut = opaque(`${opaque(target)} ${operator} ${opaque(value.text)}`);
  return fork(`${target} ${operator}= ${operand(value)}`, `${target} = ${spelledOut}`);
}

/** `++x`, `x--` and the like, spelled out in the same way. */
export function increment(target: string, sign: string, isPrefix: boolean): string {
  const store = `${target} = ${opaque(`${opaque(target)} ${sign} 1`)}`;
  if (isPrefix) return fork(`${sign}${sign}${target}`, store);
  return fork(`${postfix(target)}${sign}${sign}`, `({ __auto_type old = +${target}; ${store}; old; })`);
}
