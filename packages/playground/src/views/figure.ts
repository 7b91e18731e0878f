import { button, element, svg } from '../dom.js';
import type { Arc, Box, Drawing, Point } from '../worker/layout.js';

export type Emphasis = '' | 'future' | 'premise' | 'new';

const ZOOM_STEP = 1.25;
/** A drawing is fitted to its frame within these scales. Below the first, its text could not be read. */
const [SMALLEST_FIT, LARGEST_FIT] = [0.7, 1.25];

/** A drawing in a frame that scrolls and zooms. */
export class Figure {
  readonly element: HTMLElement;
  private readonly canvas: HTMLElement;
  private readonly picture: SVGElement;
  private readonly nodes: SVGElement[];
  private readonly arcs: SVGElement[];
  /** By edge. */
  private readonly labels: SVGElement[] = [];
  private scale = 1;

  constructor(private readonly drawing: Drawing) {
    const { graph, width, height } = drawing;
    this.nodes = drawing.boxes.map((box, node) => drawNode(box, graph.nodes[node]));
    this.arcs = drawing.arcs.map((arc) => this.drawArc(arc));
    const summary = `${graph.nodes.length} nodes and ${graph.edges.length} edges`;
    this.picture = svg(
      'svg',
      { viewBox: `0 0 ${width} ${height}`, role: 'img', 'aria-label': summary },
      ...this.arcs,
      ...this.nodes,
    );
    this.canvas = Object.assign(element('div', 'canvas', this.picture), { tabIndex: 0 });
    const zoom = [
      button('−', () => this.zoomTo(this.scale / ZOOM_STEP), 'Zoom out'),
      button('+', () => this.zoomTo(this.scale * ZOOM_STEP), 'Zoom in'),
    ];
    this.element = element('div', 'figure', this.canvas, element('div', 'bar', ...zoom));
    // The frame has a size only once it is on show.
    const observer = new ResizeObserver(([{ contentRect }]) => {
      if (contentRect.width === 0) return;
      observer.disconnect();
      const fit = Math.min(contentRect.width / width, contentRect.height / height);
      this.zoomTo(Math.max(SMALLEST_FIT, Math.min(fit, LARGEST_FIT)));
    });
    observer.observe(this.canvas);
  }

  /** By edge. A node shows once one of its edges does. */
  emphasise(emphases: readonly Emphasis[]): void {
    const { graph, arcs } = this.drawing;
    for (const [edge, label] of this.labels.entries()) label.setAttribute('class', `label ${emphases[edge]}`);
    for (const [at, { labels }] of arcs.entries()) {
      const own = labels.map(({ edge }) => emphases[edge]);
      const strongest = (['new', 'premise', ''] as const).find((each) => own.includes(each)) ?? 'future';
      this.arcs[at].setAttribute('class', `arc ${strongest}`);
    }
    const shown = graph.edges.flatMap(({ from, to }, edge) => (emphases[edge] === 'future' ? [] : [from, to]));
    for (const [at, node] of this.nodes.entries()) node.classList.toggle('future', !shown.includes(at));
    this.follow();
  }

  private zoomTo(scale: number): void {
    this.scale = scale;
    this.picture.setAttribute('width', String(Math.floor(scale * this.drawing.width)));
    this.picture.setAttribute('height', String(Math.floor(scale * this.drawing.height)));
    this.follow();
  }

  /** Scrolls the frame, and nothing around it, to the new edge or else to the first node. */
  private follow(): void {
    const focus = (this.picture.querySelector('.label.new') ?? this.nodes[0])?.getBoundingClientRect();
    const frame = this.canvas.getBoundingClientRect();
    if (!focus) return;
    const offset = (near: 'left' | 'top', far: 'right' | 'bottom') =>
      focus[near] < frame[near] || focus[far] > frame[far]
        ? (focus[near] + focus[far] - frame[near] - frame[far]) / 2
        : 0;
    this.canvas.scrollBy(offset('left', 'right'), offset('top', 'bottom'));
  }

  private drawArc({ points, labels }: Arc): SVGElement {
    const { edges } = this.drawing.graph;
    const texts = labels.map(({ edge, text, x, y, width, height }) => {
      const backing = svg('rect', { x: x - width / 2, y: y - height / 2, width, height });
      this.labels[edge] = svg(
        'g',
        { class: 'label' },
        ...tooltip(text, edges[edge].label),
        backing,
        svg('text', { x, y }, text),
      );
      return this.labels[edge];
    });
    const [before, end] = points.slice(-2);
    const degrees = (Math.atan2(end.y - before.y, end.x - before.x) * 180) / Math.PI;
    const tip = svg('path', {
      class: 'tip',
      d: 'M-1 0l-7 -3v6z',
      transform: `translate(${end.x} ${end.y}) rotate(${degrees})`,
    });
    const line = svg('path', { class: 'line', d: curveAlong(points) });
    return svg('g', { class: `arc ${edges[labels[0].edge].kind ?? ''}` }, line, tip, ...texts);
  }
}

function drawNode({ x, y, width, height, text }: Box, node: Drawing['graph']['nodes'][number]): SVGElement {
  const outline = (inset: number) =>
    svg('rect', {
      x: x - width / 2 + inset,
      y: y - height / 2 + inset,
      width: width - 2 * inset,
      height: height - 2 * inset,
      rx: 10 - inset,
    });
  return svg(
    'g',
    { class: node.group ? 'node grouped' : 'node' },
    ...tooltip(text, node.group ? `${node.label} (${node.group})` : node.label),
    outline(0),
    ...(node.accepting ? [outline(3)] : []),
    ...(node.initial ? [svg('path', { d: `M${x - width / 2 - 16} ${y}h15m-5 -4l5 4l-5 4` })] : []),
    svg('text', { x, y }, text),
  );
}

const tooltip = (shown: string, whole = '') => (whole === shown ? [] : [svg('title', {}, whole)]);

/** Starts and ends at the outer points, and touches the middle of each stretch between the others. */
function curveAlong([start, ...rest]: readonly Point[]): string {
  const stretches = rest.slice(0, -1).map(({ x, y }, at) => {
    const next = rest[at + 1];
    return at === rest.length - 2
      ? `Q${x} ${y} ${next.x} ${next.y}`
      : `Q${x} ${y} ${(x + next.x) / 2} ${(y + next.y) / 2}`;
  });
  return `M${start.x} ${start.y}${stretches.join('')}`;
}
