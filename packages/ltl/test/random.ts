/** Seeded integers below a bound. */
export function randomInts(seed) {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

export function randomFormula(below, size, atoms) {
  if (size <= 1)
    return below(16) === 0 ? { kind: 'constant', value: below(2) === 0 } : { kind: 'atom', atom: below(atoms) };
  const operators = ['!', 'X', 'F', 'G', 'F', 'G', '&&', '||', '&&', '||', '->', '<->', 'U', 'R', 'W', 'M'];
  const operator = operators[below(size === 2 ? 6 : operators.length)];
  if ('!XFG'.includes(operator)) return { kind: 'unary', operator, operand: randomFormula(below, size - 1, atoms) };
  const leftSize = 1 + below(size - 2);
  const [left, right] = [leftSize, size - 1 - leftSize].map((part) => randomFormula(below, part, atoms));
  if (operator === '&&' || operator === '||') return { kind: 'junction', operator, operands: [left, right] };
  return { kind: 'binary', operator, left, right };
}

export function randomWord(below, atoms) {
  const letter = () => new Set(times(atoms, (atom) => atom).filter(() => below(2) === 0));
  return { stem: times(below(4), letter), loop: times(1 + below(4), letter) };
}
