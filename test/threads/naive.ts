import { Interleavings } from './interleavings.js';

/** The interleavings of a program of programs.ts. */
export class NaiveThreads extends Interleavings {
  constructor({ procedures, arrays }, bounds) {
    super(bounds);
    this.procedures = procedures;
    const initial = Array.from({ length: arrays ? 16 : 2 }, (_, bits) => {
      const [l, i, c0, c1] = [1, 2, 4, 8].map((bit) => (bits & bit) > 0);
      const stacks = [[{ name: procedures.init ? 'init' : 'main', at: 0, l, i: Number(i) }]];
      return { a: false, b: false, r: false, c0, c1, stacks };
    });
    this.explore(initial, 5000);
  }

  valuesOf(text, { a, b, r, c0, c1 }, own, other) {
    if (text === '*') return [false, true];
    return [{ a, b, r, c0, c1, l: own.l, l$: other?.l, T: true, F: false }[nameOf(text, own)] !== text.startsWith('!')];
  }

  /** By Getafix's convention, thread 0 runs `init` alone and uses no context. When it ends, the others begin. */
  steps(from, thread) {
    if (!this.procedures.init || thread > 0) return this.plainSteps(from, thread);
    const ends = this.statementAt(from.stacks[0][0])?.isEndOfInit;
    return (ends ? [{ ...from, stacks: [[]] }] : this.plainSteps(from, 0)).flatMap((next) => {
      const state = { ...next, last: -1, used: 0 };
      if (state.stacks[0].length > 0) return state;
      const firsts = (name) => [false, true].map((l) => [{ name, at: 0, l, i: 0 }]);
      return firsts('threadA').flatMap((one) =>
        firsts('threadB').map((other) => ({ ...state, holder: -1, stacks: [[], one, other] })),
      );
    });
  }

  statementAt(top) {
    return this.procedures[top?.name]?.[top.at];
  }

  plainSteps(from, thread) {
    const [top, ...below] = from.stacks[thread];
    const {
      kind = 'return',
      target,
      value,
      to,
      procedure,
      argument,
    } = this.procedures[top.name]?.[top.at] ?? { kind: top.name === 'started' ? 'enter' : 'return' };
    const state = this.turnedTo(from, thread);
    const next = { ...top, at: top.at + 1 };
    const after = (stack, changes = {}) => ({ ...state, stacks: state.stacks.with(thread, stack), ...changes });
    const values = value && kind !== 'broadcast' ? this.valuesOf(value, state, top) : [];
    const passed = argument === 'i' ? top.i : Number(argument);
    const entering = (name, i, rest) => [false, true].map((l) => after([{ name, at: 0, l, i }, ...rest]));
    if (top.goesTo !== undefined) return [after([{ name: top.name, at: top.goesTo, l: top.l, i: top.i }, ...below])];
    switch (kind) {
      case 'set':
        return values.map((v) =>
          target === 'l' ? after([{ ...next, l: v }, ...below]) : after([next, ...below], { [nameOf(target, top)]: v }),
        );
      case 'turn':
        return [after([{ ...next, i: 1 - top.i }, ...below])];
      case 'count':
        return top.i === 0 ? [after([{ ...next, i: 1 }, ...below])] : [];
      case 'assume':
      case 'assert':
        return values.includes(true) ? [after([next, ...below])] : [];
      case 'jump':
        return values.map((v) => after([v ? { ...top, at: -1, goesTo: to } : next, ...below]));
      case 'call':
        this.isCut ||= below.length > 2;
        return below.length > 2 ? [] : entering(procedure, passed, [next, ...below]);
      case 'enter':
        return entering(top.procedure, top.i, []);
      case 'start': {
        const moved = after([next, ...below]);
        if (state.stacks.length < this.bounds.threads)
          moved.stacks.push([{ name: 'started', procedure, l: top.l, i: passed }]);
        else this.hasSkippedStart = true;
        return [moved];
      }
      case 'broadcast':
        return state.stacks.reduce(
          (states, [frame, ...rest], other) =>
            other === thread || !frame
              ? states
              : states.flatMap((each) =>
                  this.valuesOf(value, state, top, frame).map((l) => ({
                    ...each,
                    stacks: each.stacks.with(other, [{ ...frame, l }, ...rest]),
                  })),
                ),
          [after([next, ...below])],
        );
      case 'atomic_begin':
      case 'atomic_end':
        return [after([next, ...below], { holder: kind === 'atomic_begin' ? thread : -1 })];
      default:
        return [after(kind === 'return' ? below : [])];
    }
  }

  failures(state, thread) {
    const [top] = state.stacks[thread];
    const { kind, value, isEndOfInit } = this.statementAt(top) ?? {};
    if (kind === 'count') return top.i === 1 ? ['overflow'] : [];
    return kind === 'assert' && !isEndOfInit && this.valuesOf(value, state, top).includes(false) ? ['assert'] : [];
  }

  /** Of a global, a label or `return(f)`. */
  holds(state, name) {
    const returns = ([top]) => top && `return(${top.name})` === name && top.at === this.procedures[top.name].length;
    if (name.startsWith('return(')) return state.stacks.some(returns);
    return state[name] ?? state.stacks.some(([top]) => `${top?.name}${top?.at}` === name);
  }

  reachesAll(...labels) {
    return this.some((state) => labels.every((label) => this.holds(state, label)));
  }
}

/** `!c[i]` is about c0 or c1. */
function nameOf(text, { i }) {
  return text.replace('[i]', i).replace(/[![\]]/g, '');
}
