import { graphlib, layout } from '@dagrejs/dagre';
import { type Graph, LimitError } from '@moped/checker';
import { around, type Point, type Rectangle } from '../geometry.js';

export interface Box extends Rectangle {
  readonly text: string;
}

/** One line for all the edges of a kind between two nodes. Their labels share a plate that lies on the line. */
export interface Arc {
  /** The line passes through these. */
  readonly points: readonly Point[];
  readonly plate: Rectangle;
  /** A loop's plate stands on the line, and any other has the line through its middle. */
  readonly isLoop?: true;
  readonly labels: readonly (Box & { readonly edge: number })[];
}

export interface Drawing {
  readonly graph: Graph;
  /** Around all of it. */
  readonly bounds: Rectangle;
  /** By node. */
  readonly boxes: readonly Box[];
  readonly arcs: readonly Arc[];
  /** Of a control flow. */
  readonly procedures: readonly Box[];
}

const MOST_EDGES = 300;
const LONGEST_TEXT = 48;
/** Labels stand side by side on a plate up to this many characters. */
const PLATE_CHARACTERS = 42;
/** In pixels, for the monospaced font of figure.css. */
const [CHARACTER, LINE, NODE_HEIGHT, PADDING, LOOP_HEIGHT, MARGIN] = [7.3, 16, 26, 20, 22, 24];

export function layOut(graph: Graph): Drawing {
  const { nodes, edges } = graph;
  if (Math.max(nodes.length, edges.length) > MOST_EDGES)
    throw new LimitError(
      `the ${graph.kind === 'automaton' ? 'automaton' : 'graph'} is too large to draw: it has ${nodes.length} nodes and ${edges.length} edges, and the limit is ${MOST_EDGES}`,
    );
  const bundles = bundlesOf(graph);
  const links = bundles.filter(([edge]) => edges[edge].from !== edges[edge].to).map((each) => plateOf(each, graph));
  const loops = nodes.map((_, node) =>
    plateOf(bundles.filter(([edge]) => edges[edge].from === node && edges[edge].to === node).flat(), graph),
  );
  const sizes = nodes.map(({ label }) => ({
    width: CHARACTER * shortened(label).length + PADDING,
    height: NODE_HEIGHT,
  }));
  const keyOf = ({ labels: [{ edge }] }: Plate) => ({
    v: String(edges[edge].from),
    w: String(edges[edge].to),
    name: String(edge),
  });

  const board = new graphlib.Graph({ multigraph: true, compound: true });
  const rankdir = graph.kind === 'automaton' ? 'LR' : 'TB';
  board.setGraph({ rankdir, nodesep: 18, edgesep: 10, ranksep: 30 });
  // Loops are drawn above their node, in room that the node claims.
  for (const [node, { width, height }] of sizes.entries()) {
    const above = loops[node].labels.length > 0 ? LOOP_HEIGHT + loops[node].height : 0;
    board.setNode(String(node), { width: Math.max(width, loops[node].width), height: height + 2 * above });
  }
  const names = graph.kind === 'flow' ? [...new Set(nodes.flatMap(({ group }) => group ?? []))] : [];
  for (const name of names) board.setNode(`of ${name}`, {});
  for (const [node, { group }] of nodes.entries())
    if (group && names.length > 0) board.setParent(String(node), `of ${group}`);
  for (const link of links) board.setEdge(keyOf(link), { width: link.width, height: link.height, labelpos: 'c' });
  layout(board);

  const boxes = nodes.map(({ label }, node) => {
    const { x, y } = board.node(String(node));
    return { x, y, ...sizes[node], text: shortened(label) };
  });
  const arcs = links.map((link) => {
    const { from, to } = edges[link.labels[0].edge];

    const bends: Point[] = board.edge(keyOf(link)).points.slice(1, -1);
    const { x = bends[0].x, y = bends[0].y } = board.edge(keyOf(link));
    const points = [rimTowards(boxes[from], bends[0]), ...bends, rimTowards(boxes[to], bends[bends.length - 1])];
    return arcOf(points, link, { x, y });
  });
  for (const [node, loop] of loops.entries()) if (loop.labels.length > 0) arcs.push(loopAbove(boxes[node], loop));
  const procedures = names.map((text) => {
    const { x, y, width, height } = board.node(`of ${text}`);
    return { x, y, width, height, text };
  });
  const points = arcs.flatMap((arc) => arc.points.map((point) => ({ ...point, width: 0, height: 0 })));
  const bounds = around([...boxes, ...procedures, ...arcs.map(({ plate }) => plate), ...points], MARGIN);
  return { graph, bounds, boxes, arcs, procedures };
}

/** The edges that share ends and kind, by index. */
function bundlesOf({ edges }: Graph): number[][] {
  const bundles = new Map<string, number[]>();
  for (const [edge, { from, to, kind }] of edges.entries()) {
    const key = `${from} ${to} ${kind}`;
    bundles.set(key, [...(bundles.get(key) ?? []), edge]);
  }
  return [...bundles.values()];
}

/** A bundle's labels, placed from its top left corner. */
type Plate = Pick<Rectangle, 'width' | 'height'> & Pick<Arc, 'labels'>;

/** A few labels stand below each other, and many in columns. */
function plateOf(bundle: readonly number[], { edges }: Graph): Plate {
  const texts = bundle.map((edge) => shortened(edges[edge].label ?? ''));
  const cell = Math.max(0, ...texts.map(({ length }) => length)) + 1;
  const columns = Math.max(1, Math.min(Math.floor(PLATE_CHARACTERS / cell), Math.floor(Math.sqrt(texts.length))));
  const [width, height] = cell > 1 ? [CHARACTER * cell, LINE] : [0, 0];
  const labels = texts.map((text, at) => {
    const [column, row] = [at % columns, Math.floor(at / columns)];
    return { edge: bundle[at], text, width, height, x: width * (column + 0.5), y: height * (row + 0.5) };
  });
  return { width: width * columns, height: height * Math.ceil(texts.length / columns), labels };
}

function arcOf(points: readonly Point[], { width, height, labels }: Plate, centre: Point): Arc {
  const [left, top] = [centre.x - width / 2, centre.y - height / 2];
  return {
    points,
    plate: { ...centre, width, height },
    labels: labels.map((label) => ({ ...label, x: left + label.x, y: top + label.y })),
  };
}

function loopAbove({ x, y }: Box, plate: Plate): Arc {
  const [top, peak] = [y - NODE_HEIGHT / 2, y - NODE_HEIGHT / 2 - LOOP_HEIGHT];
  const points = [
    { x: x - 6, y: top },
    { x: x - 11, y: peak + 8 },
    { x, y: peak },
    { x: x + 11, y: peak + 8 },
    { x: x + 6, y: top },
  ];
  return { ...arcOf(points, plate, { x, y: peak - plate.height / 2 }), isLoop: true };
}

const shortened = (text: string) => (text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT - 1)}…` : text);

function rimTowards({ x, y, width, height }: Box, point: Point): Point {
  const [dx, dy] = [point.x - x, point.y - y];
  const share = Math.min(width / 2 / Math.abs(dx), height / 2 / Math.abs(dy), 1);
  return { x: x + share * dx, y: y + share * dy };
}
