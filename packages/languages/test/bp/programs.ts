import { Diagnostics, localsOf, NONE, SourceText } from '@moped/system';
import { lowerProgram } from '../../src/bp/reader.js';

export const HERE = new SourceText('query', '').locate({ start: 0, end: 0 });

export function lower(text, { diagnostics = new Diagnostics() } = {}) {
  return lowerProgram(new SourceText('test.bp', text), { diagnostics, defines: new Map() });
}

export function failureOf(text) {
  try {
    lower(text);
  } catch (error) {
    return error;
  }
  throw new Error('the program was accepted');
}

export function holds(expression, read) {
  switch (expression.kind) {
    case 'constant':
      return expression.value;
    case 'variable':
      return read(expression.variable, expression.copy);
    case 'not':
      return !holds(expression.operand, read);
    case 'and':
      return expression.operands.every((operand) => holds(operand, read));
    case 'or':
      return expression.operands.some((operand) => holds(operand, read));
    default:
      return expression.operands.filter((operand) => holds(operand, read)).length % 2 === 1;
  }
}

/** Every way to give the variables values, as sets of those that are true. */
function valuations(variables) {
  return variables.reduce((sets, variable) => sets.flatMap((set) => [set, [...set, variable]]), [[]]);
}

/** All reachable heads with their values, by explicit summaries. `trues` holds the variables that are true. */
export function explore({ system }) {
  const { rules, actions, globals, start } = system;
  const keyOf = (symbol, trues) =>
    `${symbol} ${[...globals, ...localsOf(system, symbol)].map((variable) => +trues.includes(variable)).join('')}`;
  const entries = new Map();
  const states = [];
  const reach = (entry, symbol, trues) => {
    const key = keyOf(symbol, trues);
    if (!entry.seen.has(key)) states.push({ entry, symbol, trues });
    entry.seen.add(key);
  };
  const enter = (symbol, trues) => {
    const key = keyOf(symbol, trues);
    if (!entries.has(key)) entries.set(key, { seen: new Set(), callers: [], exits: [] });
    reach(entries.get(key), symbol, trues);
    return entries.get(key);
  };
  const resume = (caller, exit) => reach(caller.entry, caller.symbol, [...exit, ...caller.locals]);
  const isGlobal = (variable) => variable.isGlobal;

  for (const trues of valuations([...globals, ...localsOf(system, start.symbol)]))
    if (holds(system.initial, (variable) => trues.includes(variable))) enter(start.symbol, trues);
  for (const { entry, symbol, trues } of states)
    for (let rule = 0; rule < rules.count; rule++) {
      if (rules.symbol[rule] !== symbol) continue;
      const { writes, constraints } = actions[rules.action[rule]];
      const [next, saved] = [rules.nextSymbol[rule], rules.savedSymbol[rule]];
      const kept = trues.filter((variable) => !writes.includes(variable) && (saved === NONE || variable.isGlobal));
      for (const chosen of valuations(saved === NONE ? writes : [...writes, ...localsOf(system, next)])) {
        const after = [...kept, ...chosen];
        const read = (variable, copy) => (copy === 'current' ? trues : after).includes(variable);
        if (!constraints.every(({ condition }) => holds(condition, read))) continue;
        if (next === NONE) {
          entry.exits.push(after.filter(isGlobal));
          for (const caller of entry.callers) resume(caller, after.filter(isGlobal));
        } else if (saved === NONE) reach(entry, next, after);
        else {
          const caller = { entry, symbol: saved, locals: trues.filter((variable) => !variable.isGlobal) };
          const callee = enter(next, after);
          callee.callers.push(caller);
          for (const exit of callee.exits) resume(caller, exit);
        }
      }
    }
  return states;
}

export function meets(states, heads) {
  return states.some(({ symbol, trues }) =>
    holds(heads.conditionAt(0, symbol), (variable) => trues.includes(variable)),
  );
}

/** The values that the named variables can have together at the label `L`, as sorted strings of digits. */
export function valuesAtL(text, ...names) {
  const model = lower(text);
  const heads = model.proposition('L', HERE, new Diagnostics());
  const rows = explore(model)
    .filter((state) => meets([state], heads))
    .map(({ symbol, trues }) => {
      const visible = [...localsOf(model.system, symbol), ...model.system.globals];
      return names.map((name) => +trues.includes(visible.find((variable) => variable.name === name))).join('');
    });
  return [...new Set(rows)].sort().join(' ');
}

export function randomIntegers(seed) {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (state >>> 8) % bound;
  };
}
