/** A tree in prefix form, so that a test can state its shape. */
export function shapeOf(tree, text) {
  const list = (...children) => `(${tree.operator} ${children.map((child) => shapeOf(child, text)).join(' ')})`;
  if (tree.kind === 'unary') return list(tree.operand);
  if (tree.kind === 'binary') return list(tree.left, tree.right);
  if (tree.kind === 'junction') return list(...tree.operands);
  if (tree.kind === 'constant') return tree.value ? '⊤' : '⊥';
  return tree.kind === 'name' ? tree.name : `${tree.kind}=${text.slice(tree.span.start, tree.span.end)}`;
}

/** The first error that `action` throws, as `line:column message | hint`. */
export function complaintOf(action) {
  try {
    action();
  } catch (error) {
    if (!error.diagnostics) throw error;
    const { location, message, hint } = error.diagnostics.find(({ severity }) => severity === 'error');
    return `${location?.line}:${location?.column} ${message}${hint ? ` | ${hint}` : ''}`;
  }
  return 'no error';
}
