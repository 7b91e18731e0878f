/** Storage may be full or forbidden. */
export function tolerantly<T>(access: () => T): T | undefined {
  try {
    return access();
  } catch {
    return undefined;
  }
}
