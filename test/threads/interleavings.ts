/**
 * Every interleaving of some threads, with no reduction. A state has `stacks`, each a list of frames with the top first,
 * the `holder` of an atomic section, the `last` thread to move, and the number of contexts `used`. A subclass gives the
 * `steps` of a thread, and the kinds of assertion that are its `failures`.
 */
export class Interleavings {
  /** Was a stack too deep, or were there too many states, to go on? */
  isCut = false;
  hasSkippedStart = false;
  /** In the order of a breadth-first search. */
  nodes = new Map();

  constructor(bounds) {
    this.bounds = bounds;
  }

  explore(initial, mostStates) {
    const node = (state, distance) => {
      const key = JSON.stringify(state);
      if (!this.nodes.has(key)) this.nodes.set(key, { state, distance, edges: [] });
      return this.nodes.get(key);
    };
    for (const state of initial) node({ ...state, holder: -1, last: -1, used: 0 }, 0);
    for (const { state, distance, edges } of this.nodes.values()) {
      this.isCut ||= this.nodes.size > mostStates;
      if (this.nodes.size > mostStates) break;
      for (const thread of this.movers(state))
        for (const next of this.steps(state, thread)) edges.push({ thread, to: node(next, distance + 1) });
    }
  }

  hasTurn({ stacks, holder, last, used }, thread) {
    return (
      stacks[thread].length > 0 &&
      (holder < 0 || holder === thread) &&
      (thread === last || used !== this.bounds.contexts)
    );
  }

  movers(state) {
    return [...state.stacks.keys()].filter((thread) => this.hasTurn(state, thread));
  }

  /** The state with the context counted in which the thread moves. */
  turnedTo(state, thread) {
    return this.bounds.contexts ? { ...state, last: thread, used: state.used + Number(state.last !== thread) } : state;
  }

  some(test) {
    return [...this.nodes.values()].some(({ state }) => test(state));
  }

  /** `Infinity` if no state passes the test. */
  fewestSteps(test) {
    return [...this.nodes.values()].find(({ state }) => test(state))?.distance ?? Infinity;
  }

  canFail(state, thread) {
    return this.failures(state, thread).length > 0;
  }

  isFailing(state) {
    return this.movers(state).some((thread) => this.canFail(state, thread));
  }

  failsAssertion() {
    return this.some((state) => this.isFailing(state));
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

  isDeadlock(state, isIdle = (_state, _thread) => false) {
    return state.stacks.some((stack, thread) => stack.length > 0 && !isIdle(state, thread)) && this.isEnd(state);
  }

  deadlocks(isIdle) {
    return this.some((state) => this.isDeadlock(state, isIdle));
  }

  /** The nodes in which some thread is stuck. `globalsOf` gives a text. */
  stuckNodes(globalsOf, isIdle = (_state, _thread) => false) {
    const seen = [...this.nodes.values()].filter(({ state }) => this.isSeen(state));
    const steps = new Map(seen.map((node) => [node, this.wholeSteps(node)]));
    const sources = new Map(seen.map((node) => [node, []]));
    for (const node of seen) for (const { to } of steps.get(node)) sources.get(to)?.push(node);
    const stuck = [0, 1, 2, 3, 4].flatMap((thread) => {
      const isProgress = (from, step) =>
        step.thread === thread &&
        (!step.to || step.to.state.stacks[thread].length === 0 || globalsOf(step.to.state) !== globalsOf(from.state));
      const living = seen.filter(({ state }) => state.stacks[thread]?.length > 0);
      const hopeful = new Set(
        living.filter((node) => isIdle(node.state, thread) || steps.get(node).some((step) => isProgress(node, step))),
      );
      for (const node of hopeful) for (const source of sources.get(node)) hopeful.add(source);
      return living.filter((node) => !hopeful.has(node));
    });
    return new Set(stuck);
  }

  /** An atomic section is one step. One that fails an assertion leads to no node. */
  wholeSteps(start) {
    return this.movers(start.state).flatMap((thread) => {
      const [inside, steps] = [new Set([start]), []];
      for (const { state, edges } of inside) {
        if (this.canFail(state, thread)) steps.push({ thread });
        for (const edge of edges.filter((each) => each.thread === thread))
          if (this.isSeen(edge.to.state)) steps.push(edge);
          else inside.add(edge.to);
      }
      return steps;
    });
  }

  /** Is there a run in which a proposition is at last never seen to hold? */
  avoids(holds, { fair, stronglyFair, finiteRuns }) {
    const nodes = [...this.nodes.values()].filter(({ state }) => !this.isSeen(state) || !holds(state));
    if (finiteRuns === 'stutter' && nodes.some(({ state }) => this.isEnd(state))) return true;
    const isUnable = (state, thread) => this.isSeen(state) && !(state.stacks[thread] && this.canMove(state, thread));
    const moves = (thread) => (_, edge) => edge.thread === thread;
    const threads = [0, 1, 2];
    if (!stronglyFair) {
      const isServed = (thread) => (node, edge) => edge.thread === thread || isUnable(node.state, thread);
      return this.hasRun(nodes, fair ? threads.map(isServed) : []);
    }
    // Some threads move again and again, and the others are at last never able to.
    return [1, 2, 3, 4, 5, 6, 7].some((bits) => {
      const [moving, resting] = [1, 0].map((bit) => threads.filter((thread) => ((bits >> thread) & 1) === bit));
      const quiet = nodes.filter(
        ({ state }) => !this.isSeen(state) || resting.every((thread) => isUnable(state, thread)),
      );
      return this.hasRun(quiet, moving.map(moves));
    });
  }

  /** Does a run among these nodes meet each demand again and again? Nodes that cannot be on one are removed. */
  hasRun(given, further) {
    let nodes = given;
    const demands = [({ state }) => this.isSeen(state), ...further];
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
