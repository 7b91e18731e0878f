export const smaller = (a: bigint, b: bigint) => (a < b ? a : b);
export const larger = (a: bigint, b: bigint) => (a > b ? a : b);
export const magnitude = (a: bigint) => (a < 0n ? -a : a);

/** Never negative. It is 0 only if both are. */
export function gcd(first: bigint, second: bigint): bigint {
  let [a, b] = [magnitude(first), magnitude(second)];
  while (b !== 0n) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

export function gcdOfAll(values: readonly bigint[]): bigint {
  let common = 0n;
  for (let at = 0; at < values.length && common !== 1n; at++) if (values[at] !== 0n) common = gcd(values[at], common);
  return common;
}

/** These two round the quotient down and up. The divisor is positive. */
export function floorOf(dividend: bigint, divisor: bigint): bigint {
  return dividend >= 0n ? dividend / divisor : (dividend - divisor + 1n) / divisor;
}

export function ceilingOf(dividend: bigint, divisor: bigint): bigint {
  return -floorOf(-dividend, divisor);
}

/** The value from `low` to `high` that is nearest to 0. */
export function nearestToZero(low: bigint, high: bigint): bigint {
  return low > 0n ? low : high < 0n ? high : 0n;
}
