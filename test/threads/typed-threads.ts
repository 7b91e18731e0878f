import { Runs } from '../naive/checking/runs.js';
import { EMPTY, framesOf, keyOf, pushAll } from '../naive/semantics/configurations.js';
import { Interleavings } from './interleavings.js';

const MOST_STATES = 1500;

/** The interleavings of a program of test/naive/bp, whose `model` gives the steps of one thread. States hold indices into `parts`. */
export class TypedThreads extends Interleavings {
  /** Frames, and values of the globals. */
  parts = [];
  ids = new Map();
  knownSteps = new Map();

  constructor(model, bounds) {
    super(bounds);
    Object.assign(this, { model, runs: new Runs(model) });
    const initial = model.initial.map(({ state, stack }) => ({
      globals: this.keep(state),
      stacks: [[this.keep(stack.top)]],
    }));
    this.explore(initial, MOST_STATES);
  }

  keep(part) {
    if (!this.ids.has(part.key)) this.ids.set(part.key, this.parts.push(part) - 1);
    return this.ids.get(part.key);
  }

  /** The configuration that one thread sees. */
  viewOf({ globals, stacks }, thread) {
    const frames = stacks[thread].map((id) => this.parts[id]);
    return { state: this.parts[globals], stack: pushAll(frames, EMPTY) };
  }

  ownSteps(at) {
    if (!this.knownSteps.has(keyOf(at))) {
      const ends = this.model.actionAt(at).kind === 'end_thread';
      const reached = ends ? [{ ...at, stack: EMPTY }] : this.runs.steps(at, Infinity).map(({ to }) => to);
      const kept = reached.map(({ state, stack }) => [
        this.keep(state),
        framesOf(stack).map((frame) => this.keep(frame)),
      ]);
      this.knownSteps.set(keyOf(at), kept);
    }
    return this.knownSteps.get(keyOf(at));
  }

  steps(from, thread) {
    const at = this.viewOf(from, thread);
    const { kind } = this.model.actionAt(at);
    const starts = kind === 'start_thread' && from.stacks.length < this.bounds.threads;
    this.hasSkippedStart ||= kind === 'start_thread' && !starts;
    const children = starts ? [[this.keep(this.model.childOf(at))]] : [];
    const holder = { atomic_begin: thread, atomic_end: -1 }[kind] ?? from.holder;
    return this.ownSteps(at).map(([globals, stack]) => ({
      ...this.turnedTo(from, thread),
      globals,
      stacks: [...from.stacks.with(thread, stack), ...children],
      holder,
    }));
  }

  failures(state, thread) {
    return this.model.failures(this.viewOf(state, thread));
  }

  /** What the threads see that may move. */
  reached() {
    if (this.views) return this.views;
    const views = [...this.nodes.values()].flatMap(({ state }) =>
      this.movers(state).map((thread) => this.viewOf(state, thread)),
    );
    this.views = [...new Map(views.map((at) => [keyOf(at), at])).values()];
    return this.views;
  }

  /** The formula over states. A proposition holds if it does of some thread, or of the empty stack when all have ended. */
  lifted(formula) {
    if (formula.operands) return { ...formula, operands: formula.operands.map((operand) => this.lifted(operand)) };
    const holds = (state) => {
      const alive = [...state.stacks.keys()].filter((thread) => state.stacks[thread].length > 0);
      return (alive.length > 0 ? alive : [0]).some((thread) => formula.holds(this.viewOf(state, thread)));
    };
    return { ...formula, holds };
  }

  /** What a formula sees: an atomic section is one step. */
  graph(stutters) {
    const seen = [...this.nodes.values()].filter(({ state }) => this.isSeen(state));
    const nodes = new Map(seen.map((node, id) => [node, { id, at: node.state, successors: new Set() }]));
    for (const [node, { successors }] of nodes) {
      const ahead = new Set(node.edges.map(({ to }) => to));
      for (const next of ahead)
        if (nodes.has(next)) successors.add(nodes.get(next));
        else for (const { to } of next.edges) ahead.add(to);
      if (stutters && this.isEnd(node.state)) successors.add(nodes.get(node));
    }
    const initial = seen.filter(({ distance }) => distance === 0).map((node) => nodes.get(node));
    return { initial, nodes: [...nodes.values()] };
  }
}
