const MAX_DIGITS = 15;

/** `1 step`, `12,345 steps`, and `about 1.2e300 steps` for a number too long to read. */
export function formatSteps(count: bigint): string {
  const digits = String(count);
  if (digits.length > MAX_DIGITS) return `about ${digits[0]}.${digits[1]}e${digits.length - 1} steps`;
  return `${formatCount(count)} ${count === 1n ? 'step' : 'steps'}`;
}

/** Groups the digits without `Intl`, which is slow to start. */
export function formatCount(count: bigint | number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}
