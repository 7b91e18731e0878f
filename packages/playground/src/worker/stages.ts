import type { Graph } from '@moped/checker';
import { type Drawing, layOut } from './layout.js';

/** A drawing of the automaton's first states. */
export interface Stage {
  readonly drawing: Drawing;
  /** By edge of the drawing, its number in the whole automaton. */
  readonly edges: readonly number[];
}

/** Each takes a layout. */
const MOST_STAGES = 12;

/**
 * The automaton with one state more each time, and last the whole. States are numbered as saturation adds them, so the
 * early steps can be drawn without room for all that is still to come.
 */
export function stagesOf(graph: Graph): Stage[] {
  const stageWith = (states: number): Stage => {
    const edges = [...graph.edges.keys()].filter((at) => Math.max(graph.edges[at].from, graph.edges[at].to) < states);
    const part = { ...graph, nodes: graph.nodes.slice(0, states), edges: edges.map((at) => graph.edges[at]) };
    return { drawing: layOut(part), edges };
  };
  const whole = stageWith(graph.nodes.length);
  const early = Array.from({ length: Math.min(graph.nodes.length - 1, MOST_STAGES) }, (_, at) => stageWith(at + 1));
  return [...early, whole];
}
