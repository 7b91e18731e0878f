// Usage: node workloads.mjs BUNDLE queens|swaps SIZE
// Prints the number of models and the processor seconds taken. buddy.c does the same operations in the same order.
import { pathToFileURL } from 'node:url';

const [bundle, workload, size] = process.argv.slice(2);
const { BddManager, FALSE, TRUE } = await import(pathToFileURL(bundle).href);

const BITS = 4;
const range = (count, first = 0) => Array.from({ length: count }, (_, offset) => first + offset);

/** The placements of n queens, with a variable for each square. */
function queens(bdds, n) {
  bdds.addVariables(n * n);
  let board = TRUE;
  bdds.addRoots((keep) => keep(board));
  for (let row = 0; row < n; row++) {
    let placements = FALSE;
    for (let column = 0; column < n; column++) {
      let alone = TRUE;
      for (let square = n * n - 1; square >= 0; square--) {
        const down = Math.abs(Math.floor(square / n) - row);
        const across = Math.abs((square % n) - column);
        if (down === 0 && across === 0) alone = bdds.and(alone, bdds.literal(square));
        else if (down === 0 || across === 0 || down === across) alone = bdds.andNot(alone, bdds.literal(square));
      }
      placements = bdds.or(placements, alone);
    }
    board = bdds.and(board, placements);
    bdds.safePoint();
  }
  return { result: board, variables: range(n * n) };
}

/** Breadth-first search of n registers that start as 0 … n-1, where a step swaps two neighbours: n! states. */
function swaps(bdds, n) {
  bdds.addVariables(2 * BITS * n);
  const current = (bit) => 2 * bit;
  const next = (bit) => 2 * bit + 1;
  const rules = range(n - 1).map((left) => {
    const bits = range(2 * BITS, left * BITS);
    let relation = TRUE;
    for (const [offset, bit] of bits.entries()) {
      const source = bits[(offset + BITS) % bits.length];
      relation = bdds.and(relation, bdds.iff(bdds.literal(next(bit)), bdds.literal(current(source))));
    }
    const renaming = bdds.renaming(bits.map((bit) => [next(bit), current(bit)]));
    return { relation, written: bdds.variableSet(bits.map(current)), renaming };
  });

  const initially = (bit) => ((Math.floor(bit / BITS) >> (bit % BITS)) & 1) === 1;
  let reached = bdds.cube(range(BITS * n).map((bit) => [current(bit), initially(bit)]));
  let frontier = reached;
  let image = FALSE;
  bdds.addRoots((keep) => [reached, frontier, image, ...rules.map((rule) => rule.relation)].forEach(keep));
  while (frontier !== FALSE) {
    image = FALSE;
    for (const { relation, written, renaming } of rules) {
      image = bdds.or(image, bdds.relationalProduct(frontier, relation, written, renaming));
      bdds.safePoint();
    }
    frontier = bdds.andNot(image, reached);
    reached = bdds.or(reached, frontier);
  }
  return { result: reached, variables: range(BITS * n).map(current) };
}

const start = process.cpuUsage();
const bdds = new BddManager();
const { result, variables } = { queens, swaps }[workload](bdds, Number(size));
const { user, system } = process.cpuUsage(start);
const megabytes = process.resourceUsage().maxRSS >> 10;
console.log(`${bdds.modelCount(result, variables)} ${(user + system) / 1e6} ${megabytes}`);
