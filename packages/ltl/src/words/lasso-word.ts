/** The atoms that hold. */
export type Letter = ReadonlySet<number>;

/** These two are no letters. They stand where a frame begins and ends, unless that is a word of its own. */
export const CALL: Letter = new Set();
export const RETURN: Letter = new Set();

/**
 * Letters and words, one after another. A word within a word is a call that returns. A word whose parts are shared can
 * be exponentially long.
 */
export type Word = readonly (Letter | Word)[];

/** The stem, then the loop for ever. The loop has a letter. */
export interface LassoWord<W extends Word = Word> {
  readonly stem: W;
  readonly loop: W;
}

/** Reads a word from its end. A shared part is read once for each state, as `keyOf` tells them apart. */
export function readBackwards<State>(
  word: Word,
  last: State,
  step: (letter: Letter, after: State) => State,
  keyOf: (state: State) => string,
): State {
  const known = new Map<Word, Map<string, State>>();
  const open = [{ word, unread: word.length, results: new Map<string, State>(), key: '' }];
  let state = last;
  for (let top = open.at(-1); top; top = open.at(-1)) {
    if (top.unread === 0) {
      top.results.set(top.key, state);
      open.pop();
      continue;
    }
    const part = top.word[--top.unread];
    if ('has' in part) {
      if (part !== CALL && part !== RETURN) state = step(part, state);
      continue;
    }
    const results = known.get(part) ?? new Map<string, State>();
    known.set(part, results);
    const key = keyOf(state);
    if (results.has(key)) state = results.get(key) as State;
    else open.push({ word: part, unread: part.length, results, key });
  }
  return state;
}
