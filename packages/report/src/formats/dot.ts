import type { Graph } from '@moped/checker';
import { printable } from '../text/printable.js';

const EDGE_STYLES = { call: 'dashed', summary: 'dotted' };
/** Graphviz refuses a quoted string of 16 kB. */
const MAX_LABEL_LENGTH = 2000;

/** For Graphviz. Groups are drawn as boxes around their nodes. */
export function* renderDot({ kind, nodes, edges }: Graph, title: string): Iterable<string> {
  yield `digraph ${kind} {\n  label=${quoted(title)};\n  labelloc=t;\n`;
  yield kind === 'automaton' ? '  rankdir=LR;\n' : '  node [shape=box, style=rounded];\n';
  const groups = new Map<string | undefined, string[]>();
  for (const [index, { label, initial, accepting, group }] of nodes.entries()) {
    const lines = groups.get(group) ?? [];
    lines.push(`n${index} [label=${quoted(label)}${accepting ? ', peripheries=2' : ''}];`);
    if (initial) lines.push(`start${index} [shape=point];`, `start${index} -> n${index};`);
    groups.set(group, lines);
  }
  const look = kind === 'heads' ? 'style=filled; color=firebrick; fillcolor=mistyrose;' : 'color=gray;';
  for (const [index, [group, lines]] of [...groups].entries()) {
    if (group !== undefined) yield `  subgraph cluster${index} {\n    label=${quoted(group)}; ${look}\n`;
    for (const line of lines) yield `${group === undefined ? '  ' : '    '}${line}\n`;
    if (group !== undefined) yield '  }\n';
  }
  for (const edge of edges) {
    const attributes = [edge.label && `label=${quoted(edge.label)}`, edge.kind && `style=${EDGE_STYLES[edge.kind]}`];
    const list = attributes.filter(Boolean).join(', ');
    yield `  n${edge.from} -> n${edge.to}${list && ` [${list}]`};\n`;
  }
  yield '}\n';
}

/** Graphviz reads backslash escapes and HTML entities inside labels. */
function quoted(text: string): string {
  const short = text.length > MAX_LABEL_LENGTH ? `${text.slice(0, MAX_LABEL_LENGTH)}…` : text;
  const lines = short.split('\n').map((line) => printable(line).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;'));
  return `"${lines.join('\\n')}"`;
}
