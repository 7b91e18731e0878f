/** Control characters, line separators, the marks that reorder text, and what XML cannot hold. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu;

/** Users' text on one line and unable to steer a terminal. Each character is replaced by one, so columns stay. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => (/[\t\r\n]/.test(character) ? ' ' : '\ufffd'));
}
