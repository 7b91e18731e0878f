import { graphlib, layout } from '@dagrejs/dagre';
import { type Graph, LimitError } from '@moped/checker';

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** A node or a label, by its centre. */
export interface Box extends Point {
  readonly width: number;
  readonly height: number;
  readonly text: string;
}

/** One line for all the edges of a kind between two nodes. Each has its own label. */
export interface Arc {
  /** The ends, and the points that the line bends towards. */
  readonly points: readonly Point[];
  readonly labels: readonly (Box & { readonly edge: number })[];
}

export interface Drawing {
  readonly graph: Graph;
  readonly width: number;
  readonly height: number;
  readonly boxes: readonly Box[];
  readonly arcs: readonly Arc[];
}

const MOST_EDGES = 300;
const LONGEST_TEXT = 48;
/** In pixels, for the monospaced font of page.css. */
const [CHARACTER, LINE, NODE_HEIGHT, PADDING, LOOP_HEIGHT, MARGIN] = [7.3, 14, 28, 22, 20, 24];

export function layOut(graph: Graph): Drawing {
  const { nodes, edges } = graph;
  const size = Math.max(nodes.length, edges.length);
  if (size > MOST_EDGES)
    throw new LimitError(
      `the ${graph.kind === 'automaton' ? 'automaton' : 'graph'} is too large to draw: it has ${nodes.length} nodes and ${edges.length} edges, and the limit is ${MOST_EDGES}`,
    );
  const bundles = bundlesOf(graph);
  const textsOf = (bundle: readonly number[]) => bundle.map((edge) => shortened(edges[edge].label ?? ''));
  const board = new graphlib.Graph({ multigraph: true });
  const isSideways = graph.kind === 'automaton';
  board.setGraph({
    rankdir: isSideways ? 'LR' : 'TB',
    nodesep: 18,
    edgesep: 10,
    ranksep: 28,
    marginx: MARGIN,
    marginy: MARGIN,
  });

  // Loops are drawn above their node, in room that the node claims.
  const loops = nodes.map((_, node) =>
    bundles.filter(([edge]) => edges[edge].from === node && edges[edge].to === node).flat(),
  );
  const sizes = nodes.map(({ label }) => ({ width: widthOf([shortened(label)]) + PADDING, height: NODE_HEIGHT }));
  for (const [node, { width, height }] of sizes.entries()) {
    const above = loops[node].length > 0 ? LOOP_HEIGHT + heightOf(textsOf(loops[node])) : 0;
    board.setNode(String(node), { width: Math.max(width, widthOf(textsOf(loops[node]))), height: height + 2 * above });
  }
  const links = bundles.filter(([edge]) => edges[edge].from !== edges[edge].to);
  const keyOf = ([edge]: readonly number[]) => ({
    v: String(edges[edge].from),
    w: String(edges[edge].to),
    name: String(edge),
  });
  for (const link of links)
    board.setEdge(keyOf(link), { width: widthOf(textsOf(link)), height: heightOf(textsOf(link)), labelpos: 'c' });
  layout(board);

  const boxes = nodes.map(({ label }, node) => {
    const { x, y } = board.node(String(node));
    return { x, y, ...sizes[node], text: shortened(label) };
  });
  const labelsAround = ({ x, y }: Point, bundle: readonly number[]) =>
    textsOf(bundle).map((text, at) => ({
      edge: bundle[at],
      text,
      width: widthOf([text]),
      height: LINE,
      x,
      y: y + LINE * (at - (bundle.length - 1) / 2),
    }));
  const arcs: Arc[] = links.map((link) => {
    const { from, to } = edges[link[0]];
    const bends: Point[] = board.edge(keyOf(link)).points.slice(1, -1);
    const { x = bends[0].x, y = bends[0].y } = board.edge(keyOf(link));
    const points = [rimTowards(boxes[from], bends[0]), ...bends, rimTowards(boxes[to], bends[bends.length - 1])];
    return { points, labels: labelsAround({ x, y }, link) };
  });
  for (const [node, loop] of loops.entries()) {
    if (loop.length === 0) continue;
    const { x, y } = boxes[node];
    const [top, peak] = [y - NODE_HEIGHT / 2, y - NODE_HEIGHT / 2 - LOOP_HEIGHT];
    const points = [
      { x: x - 6, y: top },
      { x: x - 16, y: peak },
      { x: x + 16, y: peak },
      { x: x + 6, y: top },
    ];
    arcs.push({ points, labels: labelsAround({ x, y: peak - heightOf(textsOf(loop)) / 2 - 2 }, loop) });
  }
  const { width = 0, height = 0 } = nodes.length > 0 ? board.graph() : {};
  return { graph, width, height, boxes, arcs };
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

const shortened = (text: string) => (text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT - 1)}…` : text);
const widthOf = (lines: readonly string[]) => CHARACTER * Math.max(0, ...lines.map(({ length }) => length));
const heightOf = (lines: readonly string[]) => (lines.some(Boolean) ? LINE * lines.length : 0);

function rimTowards({ x, y, width, height }: Box, point: Point): Point {
  const [dx, dy] = [point.x - x, point.y - y];
  const share = Math.min(width / 2 / Math.abs(dx), height / 2 / Math.abs(dy), 1);
  return { x: x + share * dx, y: y + share * dy };
}
