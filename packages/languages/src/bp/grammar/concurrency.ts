import type { Diagnostics, Location, Poll, SourceText } from '@moped/system';
import { EOF } from 'chevrotain';
import { spanOf } from '../../parsing/tokens.js';
import { Scanner } from './scanner.js';
import { vocabulary } from './vocabulary.js';

const STATEMENTS = ['start_thread', 'end_thread'];
const LABEL_PREFIX = 'ASYNC_';

/** Comes before parsing, since a concurrent dialect may have other syntax that would hide the real reason. */
export function refuseConcurrency(source: SourceText, diagnostics: Diagnostics, poll: Poll): void {
  if (!new RegExp([...STATEMENTS, LABEL_PREFIX].join('|')).test(source.text)) return;
  const { Label } = vocabulary().tokens;
  const scanner = new Scanner(source.text, poll);
  for (let token = scanner.next(); token.tokenType !== EOF; token = scanner.next()) {
    const isLabel = token.tokenType === Label;
    if (isLabel ? !token.image.startsWith(LABEL_PREFIX) : !STATEMENTS.includes(token.image)) continue;
    const location = source.locate(spanOf(token));
    refuseThreads(`${isLabel ? 'the label ' : ''}'${token.image}'`, location, diagnostics);
  }
}

export function refuseThreads(cause: string, location: Location, diagnostics: Diagnostics): never {
  return diagnostics.fail(
    `${cause} on line ${location.line} makes this program concurrent`,
    location,
    'only sequential programs can be checked: a verdict that ignored threads would be unsound',
  );
}
