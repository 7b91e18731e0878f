import type { Graph } from '@moped/checker';
import { curveCatmullRom, line } from 'd3-shape';
import { svg } from '../dom.js';
import type { Point, Rectangle } from '../geometry.js';
import type { Box } from '../worker/layout.js';

const curveThrough = line<Point>(
  ({ x }) => x,
  ({ y }) => y,
).curve(curveCatmullRom);

function rectangle({ x, y, width, height }: Rectangle, radius: number, inset = 0): SVGElement {
  const size = { width: width - 2 * inset, height: height - 2 * inset };
  return svg('rect', { x: x - size.width / 2, y: y - size.height / 2, ...size, rx: radius - inset });
}

const tooltip = (shown: string, whole = '') => (whole === shown ? [] : [svg('title', {}, whole)]);

/** `repeats` tints it. */
export function drawNode(
  box: Box,
  { label, initial, accepting }: Graph['nodes'][number],
  repeats: boolean,
): SVGElement {
  const { x, y, width, text } = box;
  return svg(
    'g',
    { class: repeats ? 'node repeating' : 'node' },
    ...tooltip(text, label),
    rectangle(box, 10),
    ...(accepting ? [rectangle(box, 10, 3)] : []),
    ...(initial ? [svg('path', { d: `M${x - width / 2 - 16} ${y}h15m-5 -4l5 4l-5 4` })] : []),
    svg('text', { x, y }, text),
  );
}

export function drawProcedure(box: Box): SVGElement {
  const name = svg('text', { x: box.x - box.width / 2 + 6, y: box.y - box.height / 2 }, box.text);
  return svg('g', { class: 'procedure' }, rectangle(box, 6), name);
}

export function drawLine(points: readonly Point[], kind = ''): SVGElement {
  const [before, end] = points.slice(-2);
  const degrees = (Math.atan2(end.y - before.y, end.x - before.x) * 180) / Math.PI;
  const transform = `translate(${end.x} ${end.y}) rotate(${degrees})`;
  const tip = svg('path', { class: 'tip', d: 'M-1 0l-7 -3v6z', transform });
  return svg('g', { class: `arc ${kind}` }, svg('path', { class: 'line', d: curveThrough(points) ?? '' }), tip);
}

/** What labels stand on. It has a border if it holds several. */
export function drawPlate(plate: Rectangle, labels: number): SVGElement {
  return svg('g', { class: labels > 1 ? 'plate shared' : 'plate' }, rectangle(plate, 0));
}

export function drawLabel({ x, y, text }: Box, whole: string | undefined, emphasis = ''): SVGElement {
  return svg('g', { class: 'label', 'data-emphasis': emphasis }, ...tooltip(text, whole), svg('text', { x, y }, text));
}
