import { decodeText } from '@moped/checker';
import { SourceText, type Span } from '@moped/system';
import type { Input } from '../../io/input.js';
import { commentLinesInC } from './c-comments.js';
import { type Expectation, splitAtArrow, verdictIn } from './case.js';
import { isC } from './files.js';
import { linesOf } from './lines.js';

/**
 * What opens a comment, and the labels and names in which such marks mean nothing. Boolean Programs and pushdown
 * systems are not told apart: a comment in the other's style should be found, so that the model's error is reported.
 */
const LANDMARK = /"[^"]*"|\{[^{}]*\}|(\/\/|[#%])|(\/\*)/g;
const OPENING = /^([\s/*#%!]*)(moped\b\s*:?)/i;
/** A file without this has no expectation, not even a malformed one. */
export const SIGN_OF_EXPECTATION = /moped/i;
const MARK = 'moped:';
const FORM = `write ${MARK} ARGUMENTS => YES, or => NO`;

/** One line of a comment. */
interface CommentLine {
  readonly text: string;
  readonly span: Span;
  readonly source: SourceText;
}

/** The expectations in a model's comments, the malformed ones too. */
export function expectationsIn(input: Input): Generator<Expectation> {
  const { content, name } = input;
  if (isC(name)) return expectationsInText(decodeText(content, name), name, true);
  // Line by line, since generated models can be too large to hold.
  const comments = new CommentFinder();
  const lines = linesOf(input, (stretch) => comments.isInBlock || /moped|\/\*/i.test(stretch));
  return expectationsAmong(commentsInModel(lines, name, comments));
}

export function expectationsInText(whole: string, name: string, isInC: boolean): Generator<Expectation> {
  if (isInC) return expectationsAmong(commentsInC(new SourceText(name, whole)));
  const lines = whole.split(/\r\n?|\n/).map((text, index) => ({ text, line: index + 1 }));
  return expectationsAmong(commentsInModel(lines, name, new CommentFinder()));
}

function* expectationsAmong(comments: Iterable<CommentLine>): Generator<Expectation> {
  for (const { text, span, source } of comments) {
    const [opening, decoration, mark] = OPENING.exec(text) ?? [];
    if (opening === undefined) continue;
    const expectation = expectationAfter(mark, text.slice(opening.length));
    if (expectation)
      yield { ...expectation, location: source.locate({ ...span, start: span.start + decoration.length }) };
  }
}

function* commentsInC(source: SourceText): Generator<CommentLine> {
  for (const comment of commentLinesInC(source.text)) yield { ...comment, source };
}

function* commentsInModel(
  lines: Iterable<{ text: string; line: number }>,
  name: string,
  comments: CommentFinder,
): Generator<CommentLine> {
  for (const { text, line } of lines) {
    for (const [start, end] of comments.inLine(text)) {
      const comment = text.slice(start, end).trimEnd();
      yield {
        text: comment,
        span: { start, end: start + comment.length },
        source: new SourceText(name, text, line),
      };
    }
  }
}

/** A comment that merely begins with the tool's name is prose, unless it also ends in a verdict. */
function expectationAfter(mark: string, text: string): Expectation | undefined {
  const expectation = splitAtArrow(text);
  const mistaken = (message: string) => ({ ...expectation, mistake: { message, hint: FORM } });
  if (mark === MARK)
    return expectation.verdict === undefined ? mistaken('the expected verdict is missing') : expectation;
  return verdictIn(expectation.verdict ?? '') && mistaken(`an expectation must start with '${MARK}'`);
}

/** Must see each line that opens or lies in a block comment, in order. */
class CommentFinder {
  isInBlock = false;

  /** From where to where the line is comment. */
  *inLine(text: string): Generator<[start: number, end: number]> {
    for (let at = 0; at < text.length; ) {
      if (this.isInBlock) {
        const end = text.indexOf('*/', at);
        yield [at, end < 0 ? text.length : end];
        if (end < 0) return;
        this.isInBlock = false;
        at = end + 2;
      }
      LANDMARK.lastIndex = at;
      const [landmark, opensLine, opensBlock] = LANDMARK.exec(text) ?? [];
      if (!landmark) return;
      at = LANDMARK.lastIndex;
      if (opensLine) return yield [at, text.length];
      this.isInBlock = opensBlock !== undefined;
    }
  }
}
