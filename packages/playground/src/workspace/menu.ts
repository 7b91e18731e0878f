import { group } from '../dom.js';
import { LANGUAGES, languageOf } from '../languages.js';
import { describeQuestion } from '../question/kinds.js';
import type { Workspace } from '../workspace.js';
import { EXAMPLE_NAMES } from './examples.js';

const HEADINGS = { c: 'C', bp: 'Boolean Programs', pds: 'pushdown systems', pdaaal: LANGUAGES.pdaaal.title };

/** The user's drafts, whose values are their keys, and the examples by language. */
export function menuOf(drafts: ReadonlyMap<string, Workspace>): HTMLElement[] {
  const seen = new Map<string, number>();
  const own = Array.from(drafts, ([key, draft]) => {
    const lines = draft.model.trimEnd().split('\n').length;
    const text = `${draft.name} (yours, ${lines} ${lines === 1 ? 'line' : 'lines'}): ${describeQuestion(draft)}`;
    const count = (seen.get(text) ?? 0) + 1;
    seen.set(text, count);
    return new Option(count > 1 ? `${text} (${count})` : text, key);
  });
  const examples = Object.entries(HEADINGS).flatMap(([language, heading]) => {
    const names = EXAMPLE_NAMES.filter((name) => languageOf({ name, model: '' }) === language);
    return group(
      `Examples: ${heading}`,
      names.map((name) => new Option(name)),
    );
  });
  return [...group('Your models', own), ...examples];
}
