import type { Diagnostics, Location } from '@moped/system';

/** In logic, and in our formulas, implication groups to the right. In models it does not. */
export function warnOfImplicationChain(location: Location, diagnostics: Diagnostics): void {
  diagnostics.warningOnce(
    "this chain of implications groups to the left: 'a => b => c' is '(a => b) => c'",
    location,
    "write parentheses, as in 'a => (b => c)'",
  );
}
