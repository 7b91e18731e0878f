/** A tree and all its subtrees, in the order of the text. */
export function subtrees<T extends object>(tree: T | undefined): T[] {
  if (!tree) return [];
  const operands = 'operands' in tree ? (tree.operands as T[]) : [];
  return [tree, ...operands.flatMap((operand) => subtrees(operand))];
}
