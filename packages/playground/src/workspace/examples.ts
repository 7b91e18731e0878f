import { questionsIn, suitedQuestion } from '../question/comments.js';
import type { Workspace } from '../workspace.js';

/** The files of examples/ by name. The build puts them here. */
declare const EXAMPLES: Readonly<Record<string, string>>;

const examples = new Map(Object.entries(EXAMPLES));

export const EXAMPLE_NAMES = [...examples.keys()];
export const FIRST_EXAMPLE = 'lock-error.bp';

/** A file with a question that suits it. */
export const workspaceOf = (name: string, model: string): Workspace => ({
  name,
  model,
  ...suitedQuestion({ name, model }),
});

export const example = (name: string) => workspaceOf(name, examples.get(name) ?? '');

/** Is there nothing in it that the user has written? */
export function isUntouched(workspace: Workspace): boolean {
  const { name, model, query, automaton, options } = workspace;
  if (model !== '' && model !== examples.get(name)) return false;
  const given = [{ query: '', options: '' }, ...questionsIn(workspace).map(({ question }) => question)];
  return (
    automaton === '' && given.some((each) => each.query === query) && given.some((each) => each.options === options)
  );
}
