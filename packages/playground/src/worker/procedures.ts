import type { Graph } from '@moped/checker';

/**
 * A program's control flow with no edge between its procedures, so that they can be drawn side by side. The edge that
 * passes over a call names the callee instead. Callers come before their callees. Other graphs are left as they are.
 */
export function withProceduresApart(graph: Graph): Graph {
  const { kind, nodes, edges } = graph;
  if (kind !== 'flow' || nodes[0]?.group === undefined) return graph;
  const calls = edges.filter((edge) => edge.kind === 'call');
  const procedures = new Set([nodes[0].group]);
  for (const caller of procedures)
    for (const { from, to } of calls) if (nodes[from].group === caller) procedures.add(nodes[to].group as string);
  for (const { group } of nodes) procedures.add(group as string);

  // The end of a procedure that always leaves by `return` is joined to nothing, and is left out.
  const joined = new Set([0, ...edges.flatMap(({ from, to }) => [from, to])]);
  const order = [...procedures].flatMap((procedure) => {
    const own = [...nodes.keys()].filter((at) => nodes[at].group === procedure);
    return own.filter((at) => joined.has(at) || at === own[0]);
  });
  const numbers = new Map(order.map((old, at) => [old, at]));
  const calleesAt = (node: number) => calls.flatMap(({ from, to }) => (from === node ? [nodes[to].group] : []));
  return {
    kind,
    nodes: order.map((old) => nodes[old]),
    edges: edges
      .filter((edge) => edge.kind !== 'call')
      .map((edge) => ({
        ...edge,
        from: numbers.get(edge.from) as number,
        to: numbers.get(edge.to) as number,
        ...(edge.kind === 'summary' && { label: `calls ${calleesAt(edge.from).join(', ')}` }),
      })),
  };
}
