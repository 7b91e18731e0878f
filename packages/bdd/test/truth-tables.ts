import { BddManager, FALSE, TRUE } from '@moped/bdd';

export const VARIABLES = [0, 1, 2, 3, 4, 5, 6];
/** Row r assigns bit v of r to variable v. */
export const ROWS = Array.from({ length: 1 << VARIABLES.length }, (_, row) => row);

export const valueIn = (row, variable) => ((row >> variable) & 1) === 1;

/** Returns a function that draws an integer below its argument. */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

export function managerWith(count, options) {
  const bdds = new BddManager(options);
  bdds.addVariables(count);
  return bdds;
}

export const range = (count, first = 0) => Array.from({ length: count }, (_, offset) => first + offset);

export const tableOf = (bdds, f) => ROWS.map((row) => bdds.evaluate(f, (variable) => valueIn(row, variable)));

/** Builds by Shannon expansion: the handle must equal that of any other construction. */
export function fromTable(bdds, table, variable = VARIABLES.length - 1) {
  if (variable < 0) return table[0] ? TRUE : FALSE;
  const half = table.length / 2;
  const high = fromTable(bdds, table.slice(half), variable - 1);
  return bdds.ite(bdds.literal(variable), high, fromTable(bdds, table.slice(0, half), variable - 1));
}

/** x[i] = y[i] for all i, with every x above every y: 3 * 2^bits nodes or so, and 3 * bits when interleaved. */
export function separatedEquality(bdds, bits, first = 0) {
  return bdds.andAll(range(bits, first).map((x) => bdds.iff(bdds.literal(x), bdds.literal(x + bits))));
}
