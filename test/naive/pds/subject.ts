import type { Random } from '../random.js';
import { type Proposition, proposition } from '../semantics/formulas.js';
import { subtrees } from '../semantics/trees.js';
import { conditionProposition, type Subject } from '../subject.js';
import { isTrue } from './evaluate.js';
import { visible } from './generate.js';
import { Expressions } from './generate-expressions.js';
import { meaningOfSystem } from './meaning.js';
import { printSystem } from './print.js';
import { printExpression } from './print-expressions.js';
import type { System } from './tree.js';

function randomCondition(random: Random, { globals, groups }: System): Proposition {
  const variables = visible(globals, random.chance(0.5) ? random.pick(groups).locals : [], 0);
  const condition = new Expressions(random, variables).condition(random.between(0, 1));
  const locals = subtrees(condition)
    .flatMap((each) => (each.op === 'variable' ? [each.name] : []))
    .filter((name) => !globals.some((global) => global.name === name));
  return conditionProposition(`{${printExpression(condition, random)}}`, locals, ({ state, stack }) =>
    isTrue(condition, { globals: [state.globals], frames: [stack.top] }),
  );
}

function atomsOf({ atoms }: System): Proposition[] {
  return [...new Set(atoms.flatMap(({ names }) => names))].map((name) =>
    proposition(name === 'F' ? '"F"' : name, ({ stack }) =>
      atoms.some(({ symbol, names }) => symbol === stack.top?.name && names.includes(name)),
    ),
  );
}

export function systemSubject(system: System, spelling: Random): Subject {
  const { listing, defines } = printSystem(system, spelling);
  const symbols = system.groups.flatMap((group) => group.symbols);
  const controls = system.controls.map((control) => proposition(control, ({ state }) => state.control === control));
  const tops = symbols.map((symbol) => proposition(symbol, ({ stack }) => stack.top?.name === symbol));
  return {
    language: 'pds',
    text: listing.text,
    defines,
    model: meaningOfSystem(system, listing),
    targets: controls.flatMap((control) =>
      tops.map((top) => proposition(`${control.text}:${top.text}`, (at) => control.holds(at) && top.holds(at))),
    ),
    names: [...controls, ...tops, ...atomsOf(system)],
    frameNames: symbols,
    condition: (random) => randomCondition(random, system),
  };
}
