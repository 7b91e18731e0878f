/** Every interleaving of a program of programs.ts, with no reduction. A stack is a list of frames, top first. */
export class NaiveThreads {
  /** Was a stack too deep, or were there too many states, to go on? */
  isCut = false;
  nodes = new Map();

  constructor(procedures, bounds) {
    Object.assign(this, { procedures, bounds });
    const node = (state) => {
      const key = JSON.stringify(state);
      if (!this.nodes.has(key)) this.nodes.set(key, { state, edges: [] });
      return this.nodes.get(key);
    };
    for (const l of [false, true])
      node({ a: false, b: false, stacks: [[{ name: 'main', at: 0, l }]], holder: -1, last: -1, used: 0 });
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

  valuesOf(text, { a, b }, own, other) {
    if (text === '*') return [false, true];
    return [{ a, b, l: own.l, l$: other?.l, T: true, F: false }[text.replace('!', '')] !== text.startsWith('!')];
  }

  steps(from, thread) {
    const [top, ...below] = from.stacks[thread];
    const {
      kind = 'return',
      target,
      value,
      to,
      procedure,
    } = this.procedures[top.name]?.[top.at] ?? { kind: top.name === 'started' ? 'enter' : 'return' };
    const counted = this.bounds.contexts && { last: thread, used: from.used + Number(from.last !== thread) };
    const state = { ...from, ...counted };
    const next = { ...top, at: top.at + 1 };
    const after = (stack, changes = {}) => ({ ...state, stacks: state.stacks.with(thread, stack), ...changes });
    const values = value && kind !== 'broadcast' ? this.valuesOf(value, state, top) : [];
    const entering = (name, rest) => [false, true].map((l) => after([{ name, at: 0, l }, ...rest]));
    if (top.goesTo !== undefined) return [after([{ name: top.name, at: top.goesTo, l: top.l }, ...below])];
    switch (kind) {
      case 'set':
        return values.map((v) =>
          target === 'l' ? after([{ ...next, l: v }, ...below]) : after([next, ...below], { [target]: v }),
        );
      case 'assume':
      case 'assert':
        return values.includes(true) ? [after([next, ...below])] : [];
      case 'jump':
        return values.map((v) => after([v ? { ...top, at: -1, goesTo: to } : next, ...below]));
      case 'call':
        this.isCut ||= below.length > 2;
        return below.length > 2 ? [] : entering(procedure, [next, ...below]);
      case 'enter':
        return entering(top.procedure, []);
      case 'start': {
        const moved = after([next, ...below]);
        if (state.stacks.length < this.bounds.threads) moved.stacks.push([{ name: 'started', procedure, l: top.l }]);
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

  failsAssertion() {
    const fails = (state, [top], thread) => {
      const statement = this.procedures[top?.name]?.[top.at];
      return (
        statement?.kind === 'assert' &&
        this.hasTurn(state, thread) &&
        this.valuesOf(statement.value, state, top).includes(false)
      );
    };
    return this.some((state) => state.stacks.some((stack, thread) => fails(state, stack, thread)));
  }

  reachesAll(...labels) {
    return this.some(({ stacks }) =>
      labels.every((label) => stacks.some(([top]) => `${top?.name}${top?.at}` === label)),
    );
  }

  isSeen({ holder, stacks }) {
    return holder < 0 || stacks[holder].length === 0;
  }

  canMove(state, thread) {
    if (state.stacks[thread].length === 0 || state.holder >= 0) return false;
    const inside = new Map([['', state]]);
    for (const from of inside.values()) {
      for (const next of this.steps({ ...from, used: 0 }, thread)) {
        if (this.isSeen(next)) return true;
        if (!inside.has(JSON.stringify(next))) inside.set(JSON.stringify(next), next);
      }
    }
    return false;
  }

  deadlocks() {
    const isStuck = (state) => state.stacks.every((_, thread) => !this.canMove(state, thread));
    return this.some((state) => this.isSeen(state) && state.stacks.some((stack) => stack.length > 0) && isStuck(state));
  }

  /** Is there a run in which `a` is at last never seen to hold? Nodes that cannot be on one are removed. */
  avoidsA(isFair) {
    let nodes = [...this.nodes.values()].filter(({ state }) => !this.isSeen(state) || !state.a);
    const threads = Array.from({ length: isFair ? this.bounds.threads : 0 }, (_, thread) => thread);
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
