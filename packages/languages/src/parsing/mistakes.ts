import type { SourceText, Span } from '@moped/system';
import { EOF, type IParserErrorMessageProvider, type TokenType, tokenLabel } from 'chevrotain';
import { suggest } from '../text/suggestions.js';
import { spanOf, type Token } from './tokens.js';

/** A place where the input leaves the grammar. */
export interface Mistake {
  /** A token's label, a list of them, or the `ERR_MSG` given in the grammar. */
  readonly expected: string;
  readonly found: Token;
  readonly previous: Token | undefined;
  /** The innermost grammar rule. */
  readonly rule: string;
}

export interface Explanation {
  readonly message: string;
  readonly span: Span;
  readonly hint?: string;
}

const LONGEST_QUOTE = 40;

/** Makes Chevrotain's message say only what was expected. */
export const EXPECTATIONS: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: ({ expected }) => tokenLabel(expected),
  buildNotAllInputParsedMessage: () => 'nothing more',
  buildNoViableAltMessage: ({ customUserDescription, expectedPathsPerAlt }) =>
    customUserDescription ?? anyOf(expectedPathsPerAlt.flat()),
  buildEarlyExitMessage: ({ customUserDescription, expectedIterationPaths }) =>
    customUserDescription ?? anyOf(expectedIterationPaths),
};

function anyOf(paths: readonly TokenType[][]): string {
  const labels = [...new Set(paths.filter((path) => path.length > 0).map(([first]) => tokenLabel(first)))];
  return labels.length > 1 ? `${labels.slice(0, -1).join(', ')} or ${labels.at(-1)}` : labels[0];
}

export function describeToken({ tokenType, image }: Token): string {
  if (tokenType === EOF) return 'the end of the input';
  const [line] = image.slice(0, LONGEST_QUOTE).split(/[\r\n]/);
  const printable = line.replace(/\p{C}/gu, (control) => `\\u{${control.codePointAt(0)?.toString(16)}}`);
  return `'${printable}${line === image ? '' : '…'}'`;
}

/** "expected X, found Y". Where one fixed token is missing, the hint says to add it or to correct its spelling. */
export function explainMistake({ expected, found, previous }: Mistake, source: SourceText): Explanation {
  const message = `expected ${expected}, found ${describeToken(found)}`;
  const fixedTokens = [...expected.matchAll(/'(\S+)'/g)].map(([, text]) => text);
  const words = fixedTokens.filter((text) => /^\w\w+$/.test(text));
  const spelling = /^\w\w+$/.test(found.image) ? suggest(found.image, words) : undefined;
  if (spelling) return { message, span: spanOf(found), hint: spelling };

  const isOneToken = expected === `'${fixedTokens[0]}'`;
  const isAtEnd = found.tokenType === EOF;
  if (previous && (isAtEnd || (isOneToken && source.lineOf(previous.startOffset) < source.lineOf(found.startOffset))))
    return { message, span: spanOf(previous), hint: `add ${expected} after this` };
  return { message, span: spanOf(found), ...(isOneToken && { hint: `is ${expected} missing before this?` }) };
}
