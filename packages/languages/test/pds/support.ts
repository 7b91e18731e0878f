import { loadModel } from '@moped/languages';
import { Diagnostics, localsOf, NONE } from '@moped/system';
import { DiagnosedError } from '../../../system/src/errors/diagnostics.js';

export function contextWith(defines = {}) {
  return { diagnostics: new Diagnostics(), defines: new Map(Object.entries(defines)) };
}

export function load(content, name = 'm.pds', context = contextWith()) {
  return loadModel({ content, name }, context);
}

/** The error that loading throws. */
export function refusal(content, name = 'm.pds') {
  try {
    load(content, name);
  } catch (error) {
    if (error instanceof DiagnosedError) return error;
    throw error;
  }
  throw new Error('the model was accepted');
}

export function brief({ location, message, hint }) {
  return `${location ? `${location.line}:${location.column} ` : ''}${message}${hint ? ` | ${hint}` : ''}`;
}

/** Chunks of the given sizes in turn, all in one buffer that is overwritten. */
export function* inChunks(bytes, sizes) {
  const buffer = Buffer.alloc(Math.max(...sizes));
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const chunk = bytes.subarray(at, at + sizes[turn % sizes.length]);
    buffer.fill(33).set(chunk);
    at += chunk.length;
    yield buffer.subarray(0, chunk.length);
  }
}

const OPERATIONS = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => (b === 0n ? undefined : a / b),
  '<<': (a, b) => (b < 0n ? undefined : a << b),
  min: (a, b) => (a - b < 0n ? a : b),
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '=': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '>=': (a, b) => a >= b,
  '>': (a, b) => a > b,
};

export function operate(operator, left, right) {
  return left === undefined || right === undefined ? undefined : OPERATIONS[operator](left, right);
}

/** Truthy or falsy for a condition; a bigint or undefined for a term. */
export function evaluate(node, read, matches = undefined) {
  const of = (child) => evaluate(child, read, matches);
  switch (node.kind) {
    case 'constant':
    case 'number':
      return node.value;
    case 'variable':
      return read(node.variable, node.copy);
    case 'element': {
      const element = node.elements[Number(of(node.index)) - node.first];
      return element && read(element, node.copy);
    }
    case 'not':
      return !of(node.operand);
    case 'and':
      return node.operands.every(of);
    case 'or':
      return node.operands.some(of);
    case 'xor':
      return node.operands.filter(of).length % 2 === 1;
    case 'stack':
      return matches(node);
    default:
      return operate(node.operator, of(node.left), of(node.right));
  }
}

/** Every list of values for the variables, but with those that `fixed` gives. */
function valuations(variables, fixed = (_variable) => undefined) {
  return variables.reduce(
    (lists, variable) => {
      const known = fixed(variable);
      const values = known === undefined ? Array.from({ length: 2 ** variable.bits }, (_, i) => BigInt(i)) : [known];
      return lists.flatMap((list) => values.map((value) => [...list, value]));
    },
    [[]],
  );
}

function reader(system, globals, frames) {
  return (variable, copy) => {
    const frame = frames[copy];
    const value = variable.isGlobal
      ? globals[copy][system.globals.indexOf(variable)]
      : frame.locals[localsOf(system, frame.symbol).indexOf(variable)];
    if (value === undefined) throw new Error(`${variable.name} (${copy}) is out of scope`);
    return value;
  };
}

/** The configurations after one rule, by trying all values. A configuration has `control`, `globals` and `stack`. */
function* successors({ system }, { control, globals, stack: [top, ...below] }) {
  const { rules } = system;
  for (let rule = 0; top && rule < rules.count; rule++) {
    if (rules.control[rule] !== control || rules.symbol[rule] !== top.symbol) continue;
    const { writes, constraints } = system.actions[rules.action[rule]];
    const kept = (scope, values) => (variable) =>
      writes.includes(variable) ? undefined : values[scope.indexOf(variable)];
    const keptLocal = kept(localsOf(system, top.symbol), top.locals);
    const frames = (symbol, fixed) =>
      symbol === NONE ? [undefined] : valuations(localsOf(system, symbol), fixed).map((locals) => ({ symbol, locals }));
    const isPush = rules.savedSymbol[rule] !== NONE;
    for (const after of valuations(system.globals, kept(system.globals, globals)))
      for (const next of frames(rules.nextSymbol[rule], isPush ? undefined : keptLocal))
        for (const saved of frames(rules.savedSymbol[rule], keptLocal)) {
          const read = reader(system, { current: globals, next: after }, { current: top, next, saved });
          if (constraints.every(({ condition }) => evaluate(condition, read)))
            yield {
              rule,
              control: rules.nextControl[rule],
              globals: after,
              stack: [next, saved, ...below].filter(Boolean),
            };
        }
  }
}

/** `p 1,0 <a:2 b>`: the control, the globals, and the frames with their locals. */
export function show(model, { control, globals, stack }) {
  const frames = stack.map(
    ({ symbol, locals }) => model.describeSymbol(symbol).name + (locals.length ? `:${locals}` : ''),
  );
  return `${model.controlName(control)} ${globals.length ? `${globals} ` : ''}<${frames.join(' ')}>`;
}

/** The first visible configurations from these on, with at most `depth` frames, by their text. */
function visible(model, configurations, depth) {
  const seen = new Map(configurations.map((each) => [show(model, each), each]));
  const isHidden = ({ control, stack }) => model.isHidden(control, stack[0]?.symbol ?? NONE);
  for (const each of seen.values())
    if (isHidden(each) && each.stack.length <= depth + 1)
      for (const next of successors(model, each)) seen.set(show(model, next), next);
  return new Map([...seen].filter(([, each]) => !isHidden(each) && each.stack.length <= depth));
}

export function initialConfigurations(model, depth = 8) {
  const { system } = model;
  const { control, symbol } = system.start;
  const all = valuations(system.globals).flatMap((globals) =>
    valuations(localsOf(system, symbol)).map((locals) => ({ control, globals, stack: [{ symbol, locals }] })),
  );
  const isInitial = ({ globals, stack }) =>
    evaluate(system.initial, reader(system, { current: globals }, { current: stack[0] }));
  return visible(model, all.filter(isInitial), depth);
}

/** The configurations after one step of the user's. */
export function steps(model, from, depth = 8) {
  return visible(model, [...successors(model, from)], depth);
}

export function texts(configurations) {
  return [...configurations.keys()].sort();
}

/** Every word over the letters, up to a length. */
export function words(letters, length) {
  return length === 0
    ? ['']
    : ['', ...[...letters].flatMap((letter) => words(letters, length - 1).map((rest) => letter + rest))];
}
