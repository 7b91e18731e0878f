import type { Span } from '@moped/system';

/** A backslash at the end of a line joins it to the next one. */
const SPLICE = /\\(?:\r\n?|\n)/g;
const JOINED_LINE = new RegExp(`(?:${SPLICE.source}|[^\\r\\n])+`, 'g');
/** A quote that its line does not close, as in `#error don't`, opens nothing. */
const literal = (quote: string) => String.raw`${quote}(?:${SPLICE.source}|\\.|[^${quote}\\\r\n])*${quote}`;
const LITERAL_OR_COMMENT = new RegExp(
  String.raw`${literal('"')}|${literal("'")}|//(${JOINED_LINE.source})?|/\*([^]*?)(?:\*/|$)`,
  'g',
);

/** Each line of each comment in a C source, without the marks that open and close the comment. */
export function* commentLinesInC(source: string): Generator<{ text: string; span: Span }> {
  for (const { 1: line, 2: block, index } of source.matchAll(LITERAL_OR_COMMENT)) {
    for (const { 0: text, index: offset } of (line ?? block ?? '').matchAll(JOINED_LINE)) {
      const start = index + '//'.length + offset;
      yield { text: text.replace(SPLICE, ''), span: { start, end: start + text.trimEnd().length } };
    }
  }
}
