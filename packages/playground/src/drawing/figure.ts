import { svg } from '../dom.js';
import { around } from '../geometry.js';
import type { Drawing } from '../worker/layout.js';
import { drawLabel, drawLine, drawNode, drawPlate, drawProcedure } from './shapes.js';
import { Viewport } from './viewport.js';

export type Emphasis = '' | 'future' | 'premise' | 'new';

/** A drawing whose edges can be stressed or hidden. */
export class Figure {
  readonly viewport: Viewport;
  private readonly nodes: SVGElement[];
  /** These two are by arc. A sign holds a plate and its labels. */
  private readonly lines: SVGElement[];
  private readonly signs: SVGElement[];

  constructor(private readonly drawing: Drawing) {
    const { graph, bounds, boxes, arcs, procedures } = drawing;
    const { kind, nodes, edges } = graph;
    this.nodes = nodes.map((node, at) => drawNode(boxes[at], node, kind === 'heads' && node.group !== undefined));
    this.lines = arcs.map(({ points, labels }) => drawLine(points, edges[labels[0].edge].kind));
    this.signs = arcs.map(() => svg('g', {}));
    const shapes = [...procedures.map(drawProcedure), ...this.lines, ...this.signs, ...this.nodes];
    this.viewport = new Viewport(shapes, bounds, `${nodes.length} nodes and ${edges.length} edges`);
    for (const at of arcs.keys()) this.drawSign(at, []);
    this.viewport.reveal(boxes.slice(0, 1));
  }

  /** By edge. A node shows once one of its edges does, and the new edge comes into view. */
  emphasise(emphases: readonly Emphasis[]): void {
    const { graph, boxes, arcs } = this.drawing;
    for (const [at, { labels, plate }] of arcs.entries()) {
      const own = labels.map(({ edge }) => emphases[edge]);
      const strongest = (['new', 'premise', ''] as const).find((each) => own.includes(each)) ?? 'future';
      const { from, to } = graph.edges[labels[0].edge];
      this.lines[at].dataset.emphasis = strongest;
      this.drawSign(at, emphases);
      if (strongest === 'new') this.viewport.reveal([boxes[to], boxes[from], plate]);
    }
    const shown = graph.edges.flatMap(({ from, to }, edge) => (emphases[edge] === 'future' ? [] : [from, to]));
    for (const [at, node] of this.nodes.entries()) node.dataset.emphasis = shown.includes(at) ? '' : 'future';
  }

  /** The layout has left room for all labels. The plate is as large as those that have come, and stays at its line. */
  private drawSign(arc: number, emphases: readonly Emphasis[]): void {
    const { graph, arcs } = this.drawing;
    const { plate, labels, isLoop } = arcs[arc];
    const shown = labels.filter(({ edge }) => emphases[edge] !== 'future');
    const used = around(shown);
    const lift = isLoop ? (plate.height - used.height) / 2 : 0;
    const texts = shown.map((label) => drawLabel(label, graph.edges[label.edge].label, emphases[label.edge]));
    this.signs[arc].setAttribute('transform', `translate(${plate.x - used.x} ${plate.y - used.y + lift})`);
    this.signs[arc].replaceChildren(drawPlate(used, shown.length), ...texts);
  }
}
