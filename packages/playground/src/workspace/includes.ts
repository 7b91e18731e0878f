import type { Diagnostic } from '@moped/checker';

/** A text that defines one of the standard types itself would clash with a header. */
const OWN_STANDARD_TYPE = /\btypedef\b[^;]*\b(bool|u?int\d+_t|size_t)\s*;/;

/** A function that is pasted alone lacks its standard headers. These are the lines that its errors ask for. */
export function missingIncludes(diagnostics: readonly Diagnostic[], text: string): string[] {
  if (OWN_STANDARD_TYPE.test(text)) return [];
  const advised = diagnostics.flatMap(({ hint = '' }) => /^add (#include <.+>)$/.exec(hint)?.[1] ?? []);
  return [...new Set(advised)].filter((line) => !text.includes(line));
}
