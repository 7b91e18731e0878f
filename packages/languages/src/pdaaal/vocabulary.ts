import type { Diagnostics, Location } from '@moped/system';
import type { Draft } from '../pds/lowering/draft.js';
import { suggest } from '../text/suggestions.js';

export const NATURAL = /^\d{1,100}$/;
export const SYMBOL = 'a stack symbol in double quotes';
const MAX_NAMED = 10;

/** The states and symbols that a system and its automata share, and the warnings about doubtful ones. */
export class Vocabulary {
  /** Do the states have numbers in place of names? */
  isIndexed = false;
  private unlisted = 0;
  /** The symbols that no rule mentions, the first of them with the place where an automaton reads it. */
  private readonly unused = new Map<string, Location | undefined>();

  constructor(
    readonly draft: Draft,
    private readonly diagnostics: Diagnostics,
  ) {}

  /** A symbol that an automaton reads. */
  symbol(name: string, locate: () => Location): number {
    if (name === '*') return this.literalStar(locate);
    const { symbols } = this.draft;
    const known = symbols.count;
    const symbol = symbols.intern(name);
    if (symbol === known) this.unused.set(name, this.unused.size < MAX_NAMED ? locate() : undefined);
    return symbol;
  }

  /** `"*"` in a place where there are no wildcards. */
  literalStar(locate: () => Location): number {
    const { symbols } = this.draft;
    if (symbols.find('*') === undefined) {
      const hint = `it means any symbol only as a state's key, and in "*": {"swap": "*"}, which keeps the top`;
      this.diagnostics.warning('here "*" is a symbol like any other', locate(), hint);
    }
    return symbols.intern('*');
  }

  warnOfUnlisted(control: number, locate: () => Location): void {
    if (this.unlisted++ >= MAX_NAMED) return;
    const name = this.draft.controls.nameOf(control);
    this.diagnostics.warning(`the state '${name}' is not listed`, locate(), 'list a state without rules as {}');
  }

  warnOfUnusedSymbols(): void {
    const { unused } = this;
    if (unused.size === 0) return;
    const used = [...this.draft.symbols.names()].filter((name) => !unused.has(name));
    for (const [name, location] of unused)
      if (location) this.diagnostics.warning(`no rule mentions the symbol '${name}'`, location, suggest(name, used));
  }
}
