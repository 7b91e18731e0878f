import type { Drawing } from '../worker/layout.js';
import { drawLabel, drawLine, drawNode, drawPlate, drawProcedure } from './shapes.js';
import { Viewport } from './viewport.js';

export type Emphasis = '' | 'future' | 'premise' | 'new';

/** A drawing whose edges can be stressed or hidden. */
export class Figure {
  readonly viewport: Viewport;
  private readonly nodes: SVGElement[];
  /** These two are by arc. */
  private readonly lines: SVGElement[];
  private readonly plates: SVGElement[];
  /** By edge. */
  private readonly labels: SVGElement[] = [];

  constructor(private readonly drawing: Drawing) {
    const { graph, boxes, arcs, procedures } = drawing;
    const { kind, nodes, edges } = graph;
    this.nodes = nodes.map((node, at) => drawNode(boxes[at], node, kind === 'heads' && node.group !== undefined));
    this.lines = arcs.map(({ points, labels }) => drawLine(points, edges[labels[0].edge].kind));
    this.plates = arcs.map(drawPlate);
    for (const label of arcs.flatMap(({ labels }) => labels))
      this.labels[label.edge] = drawLabel(label, edges[label.edge].label);
    const shapes = [...procedures.map(drawProcedure), ...this.lines, ...this.plates, ...this.labels, ...this.nodes];
    this.viewport = new Viewport(shapes, drawing.bounds, `${nodes.length} nodes and ${edges.length} edges`);
    if (boxes.length > 0) this.viewport.reveal(boxes[0]);
  }

  /** By edge. A node shows once one of its edges does, and the new edge comes into view. */
  emphasise(emphases: readonly Emphasis[]): void {
    const { graph, arcs } = this.drawing;
    for (const [edge, label] of this.labels.entries()) label.dataset.emphasis = emphases[edge];
    for (const [at, { labels, plate }] of arcs.entries()) {
      const own = labels.map(({ edge }) => emphases[edge]);
      const strongest = (['new', 'premise', ''] as const).find((each) => own.includes(each)) ?? 'future';
      for (const shape of [this.lines[at], this.plates[at]]) shape.dataset.emphasis = strongest;
      if (strongest === 'new') this.viewport.reveal(plate);
    }
    const shown = graph.edges.flatMap(({ from, to }, edge) => (emphases[edge] === 'future' ? [] : [from, to]));
    for (const [at, node] of this.nodes.entries()) node.dataset.emphasis = shown.includes(at) ? '' : 'future';
  }
}
