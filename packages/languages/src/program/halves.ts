/** Joins the items as a balanced tree, so that a long list does not nest deeply. There must be an item. */
export function byHalves<T>(items: readonly T[], join: (first: T, second: T) => T): T {
  if (items.length === 1) return items[0];
  const middle = items.length >> 1;
  return join(byHalves(items.slice(0, middle), join), byHalves(items.slice(middle), join));
}
