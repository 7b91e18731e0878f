import type { Graph } from '@moped/checker';
import { printable } from '../text/printable.js';

const EDGE_STYLES = { call: 'dashed', summary: 'dotted' };
/** Graphviz refuses a quoted string of 16 kB. */
const MAX_LABEL_LENGTH = 2000;

/** For Graphviz. Groups are drawn as boxes around their nodes. */
export function* renderDot({ kind, nodes, edges }: Graph, title: string): Iterable<string> {
  yield `digraph ${kind} {\n  label=${quoted(title)};\n  labelloc=t;\n`;
  yield kind === 'automaton' ? '  rankdir=LR;\n' : '  node [shape=box, style=rounded];\n';
  const groups = new Map<string | undefined, number[]>();
  for (const [index, { group }] of nodes.entries()) {
    const members = groups.get(group) ?? [];
    members.push(index);
    groups.set(group, members);
  }
  const look = kind === 'heads' ? 'style=filled; color=firebrick; fillcolor=mistyrose;' : 'color=gray;';
  for (const [index, [group, members]] of [...groups].entries()) {
    if (group !== undefined) yield `  subgraph cluster${index} {\n    label=${quoted(group)}; ${look}\n`;
    const indent = group === undefined ? '  ' : '    ';
    for (const member of members) {
      const { label, initial, accepting } = nodes[member];
      yield `${indent}n${member} [label=${quoted(label)}${accepting ? ', peripheries=2' : ''}];\n`;
      if (initial) yield `${indent}start${member} [shape=point];\n${indent}start${member} -> n${member};\n`;
    }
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
