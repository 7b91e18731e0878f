/** Where the pieces of a Boolean Program's text end. Each function takes the offset at which its piece starts. */

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const SPACE = 32;
const STAR = 42;
const DOT = 46;
const SLASH = 47;
const BYTE_ORDER_MARK = 0xfeff;
export const OPEN = 40;
export const CLOSE = 41;
export const COLON = 58;
export const EQUALS = 61;
export const OPEN_BRACE = 123;
const CLOSE_BRACE = 125;

export const UNCLOSED = -1;

export function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

/** Letters, `_` and `$`. */
export function startsWord(code: number): boolean {
  return (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95 || code === 36;
}

/** Words go on with digits and `.` too. */
export function continuesWord(text: string, at: number): boolean {
  const code = at < text.length ? text.charCodeAt(at) : SPACE;
  return code > SPACE && (startsWord(code) || isDigit(code) || code === DOT);
}

export function endOfWord(text: string, start: number): number {
  let at = start;
  while (continuesWord(text, at)) at++;
  return at;
}

const HEXADECIMAL = /0x[\da-f]+/iy;

export function endOfNumber(text: string, start: number): number {
  HEXADECIMAL.lastIndex = start;
  if (HEXADECIMAL.test(text)) return HEXADECIMAL.lastIndex;
  let at = start;
  while (isDigit(text.charCodeAt(at))) at++;
  return at;
}

/** A name in braces stays on one line. */
export function endOfBraces(text: string, start: number): number {
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === CLOSE_BRACE) return at + 1;
    if (code === LINE_FEED || code === CARRIAGE_RETURN) break;
  }
  return UNCLOSED;
}

export function endOfParentheses(text: string, start: number): number {
  let depth = 0;
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === OPEN) depth++;
    else if (code === CLOSE && --depth === 0) return at + 1;
  }
  return UNCLOSED;
}

/** White space and comments. A comment that is never closed does not count. */
export function endOfBlanks(text: string, start: number): number {
  let at = start;
  while (at < text.length) {
    const code = text.charCodeAt(at);
    if (code === SPACE || (code >= 9 && code <= CARRIAGE_RETURN) || code === BYTE_ORDER_MARK) at++;
    else if (code !== SLASH) break;
    else {
      const end = endOfComment(text, at);
      if (end === UNCLOSED) break;
      at = end;
    }
  }
  return at;
}

function endOfComment(text: string, start: number): number {
  const second = text.charCodeAt(start + 1);
  if (second === STAR) {
    const close = text.indexOf('*/', start + 2);
    return close < 0 ? UNCLOSED : close + 2;
  }
  if (second !== SLASH) return UNCLOSED;
  let at = start + 2;
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === LINE_FEED || code === CARRIAGE_RETURN) break;
  }
  return at;
}
