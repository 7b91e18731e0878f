/** Every interleaving of a program of programs.ts, with no reduction. A stack is a list of frames, top first. */
export class NaiveThreads {
  /** Was a stack too deep, or were there too many states, to go on? */
  isCut = false;
  hasSkippedStart = false;
  nodes = new Map();

  constructor({ procedures, arrays }, bounds) {
    Object.assign(this, { procedures, bounds });
    const node = (state) => {
      const key = JSON.stringify(state);
      if (!this.nodes.has(key)) this.nodes.set(key, { state, edges: [] });
      return this.nodes.get(key);
    };
    for (let bits = 0; bits < (arrays ? 16 : 2); bits++) {
      const [l, i, c0, c1] = [1, 2, 4, 8].map((bit) => (bits & bit) > 0);
      const stacks = [[{ name: procedures.init ? 'init' : 'main', at: 0, l, i: Number(i) }]];
      node({ a: false, b: false, r: false, c0, c1, stacks, holder: -1, last: -1, used: 0 });
    }
    for (const { state, edges } of this.nodes.values()) {
      this.isCut ||= this.nodes.size > 5000;
      if (this.nodes.size > 5000) break;
      for (const thread of state.stacks.keys())
        if (this.hasTurn(state, thread))
          for (const next of this.steps(state, thread)) edges.push({ thread, to: node(next) });
    }
  }

  hasTurn({ stacks, holder, last, used }, thread) {
    return (
      stacks[thread].length > 0 &&
      (holder < 0 || holder === thread) &&
      (thread === last || used !== this.bounds.contexts)
    );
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
    const counted = this.bounds.contexts && { last: thread, used: from.used + Number(from.last !== thread) };
    const state = { ...from, ...counted };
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

  some(test) {
    return [...this.nodes.values()].some(({ state }) => test(state));
  }

  canFail(state, thread) {
    const [top] = state.stacks[thread];
    const { kind, value, isEndOfInit } = this.statementAt(top) ?? {};
    if (kind === 'count') return top.i === 1;
    return kind === 'assert' && !isEndOfInit && this.valuesOf(value, state, top).includes(false);
  }

  failsAssertion() {
    return this.some((state) =>
      state.stacks.some((_, thread) => this.hasTurn(state, thread) && this.canFail(state, thread)),
    );
  }

  reachesAll(...labels) {
    return this.some(({ stacks }) =>
      labels.every((label) => stacks.some(([top]) => `${top?.name}${top?.at}` === label)),
    );
  }

  isSeen({ holder, stacks }) {
    return holder < 0 || stacks[holder].length === 0;
  }

  /** A thread that fails an assertion moves, though no path goes on from there. */
  canMove(state, thread) {
    if (state.stacks[thread].length === 0 || state.holder >= 0) return false;
    const inside = new Map([['', state]]);
    for (const from of inside.values()) {
      if (this.canFail(from, thread)) return true;
      for (const next of this.steps({ ...from, used: 0 }, thread)) {
        if (this.isSeen(next)) return true;
        if (!inside.has(JSON.stringify(next))) inside.set(JSON.stringify(next), next);
      }
    }
    return false;
  }

  isEnd(state) {
    return this.isSeen(state) && state.stacks.every((_, thread) => !this.canMove(state, thread));
  }

  deadlocks() {
    return this.some((state) => state.stacks.some((stack) => stack.length > 0) && this.isEnd(state));
  }

  /** Is there a run in which a global or a label is at last never seen to hold? Nodes that cannot be on one are removed. */
  avoids(name, { fair: isFair, finiteRuns }) {
    const holds = (state) => state[name] ?? state.stacks.some(([top]) => `${top?.name}${top?.at}` === name);
    let nodes = [...this.nodes.values()].filter(({ state }) => !this.isSeen(state) || !holds(state));
    if (finiteRuns === 'stutter' && nodes.some(({ state }) => this.isEnd(state))) return true;
    const threads = Array.from({ length: isFair ? 3 : 0 }, (_, thread) => thread);
    const demands = [
      ({ state }) => this.isSeen(state),
      ...threads.map(
        (thread) =>
          ({ state }, edge) =>
            edge.thread === thread || (this.isSeen(state) && !(state.stacks[thread] && this.canMove(state, thread))),
      ),
    ];
    for (let size = -1; size !== nodes.length; ) {
      size = nodes.length;
      for (const demand of demands) {
        const sources = new Map(nodes.map((node) => [node, []]));
        for (const node of nodes) for (const { to } of node.edges) sources.get(to)?.push(node);
        const good = new Set(
          nodes.filter((node) => node.edges.some((edge) => sources.has(edge.to) && demand(node, edge))),
        );
        for (const node of good) for (const source of sources.get(node)) good.add(source);
        nodes = [...good];
      }
    }
    return nodes.length > 0;
  }
}

/** `!c[i]` is about c0 or c1. */
function nameOf(text, { i }) {
  return text.replace('[i]', i).replace(/[![\]]/g, '');
}
