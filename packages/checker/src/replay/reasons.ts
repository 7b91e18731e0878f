import {
  type Configuration,
  localsOf,
  type Mismatch,
  type Model,
  type RuleInfo,
  type StackFrame,
  type Stated,
  type Variable,
} from '@moped/system';
import { numberIn } from '../traces/naming.js';

const MAX_SHOWN = 4;

export function describeRule({ label, line }: RuleInfo, { isProgram }: Model): string {
  const noun = isProgram ? 'statement' : 'rule';
  return `the ${noun}${label === undefined ? '' : ` "${label}"`}${line === undefined ? '' : ` of line ${line}`}`;
}

/** `occasion` is `initially`, or `after` some rule. */
export function describeWrongValues({ wrong, instead }: Mismatch, occasion: string, model: Model): string {
  const [first] = wrong;
  if (wrong.length > 1) {
    const values = wrong.map((each) => `${nameOf(each, model)} is ${shown(each.variable, each.value)}`);
    return `${occasion}, it cannot be that ${abridged(values).join(' and ')}`;
  }
  const alternative = instead === undefined ? '' : `; it can be ${shown(first.variable, instead)}`;
  return `${occasion}, ${nameOf(first, model)} cannot be ${shown(first.variable, first.value)}${alternative}`;
}

/** Why no rule leads from one control and stack to the other, whatever the values on top. */
export function describeJump(from: Configuration, to: Configuration, model: Model): string {
  const [before, after] = [from, to].map(({ top }) => [...framesOf(top)].reverse().slice(0, -1));
  const at = before.findIndex((frame, position) => frame !== after[position]);
  if (at < 0 || before[at].symbol !== after[at]?.symbol)
    return `no step leads from ${describeStack(from, model)} to ${describeStack(to, model)}`;
  const [old, frame] = [before[at], after[at]];
  const position = frame.locals.findIndex((value, each) => value !== old.locals[each]);
  const variable = localsOf(model.system, frame.symbol)[position];
  const name = nameOf({ variable, frame }, model);
  return `${name} changes to ${shown(variable, frame.locals[position])} while its frame waits`;
}

export function describeStack({ control, top }: Configuration, model: Model): string {
  const names = abridged([...framesOf(top)]).map((frame) =>
    typeof frame === 'string' ? frame : model.describeSymbol(frame.symbol).name,
  );
  return `${model.isProgram ? '' : `${model.controlName(control)} `}<${names.join(' ')}>`;
}

export function nameOf({ variable, frame }: Omit<Stated, 'value'>, model: Model): string {
  if (!frame) return `the global '${variable.name}'`;
  return `the local '${variable.name}' of ${model.describeSymbol(frame.symbol).name}`;
}

function shown(variable: Variable, value: bigint): string {
  return String(variable.type === 'bool' ? value === 1n : numberIn(variable, value));
}

export function abridged<T>(items: readonly T[]): readonly (T | string)[] {
  return items.length > MAX_SHOWN ? [...items.slice(0, MAX_SHOWN), '…'] : items;
}

function* framesOf(top: StackFrame | undefined): Iterable<StackFrame> {
  for (let frame = top; frame; frame = frame.below) yield frame;
}
