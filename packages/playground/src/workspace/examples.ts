import { questionsIn } from '../question/comments.js';
import { BLANK, type Workspace } from '../workspace.js';

/** The files of examples/ by name. The build puts them here. */
declare const EXAMPLES: Readonly<Record<string, string>>;

const examples = new Map(Object.entries(EXAMPLES));

export const EXAMPLE_NAMES = [...examples.keys()];
export const FIRST_EXAMPLE = 'lock-error.bp';

/** A file with the first question that its comments ask. */
export function workspaceOf(name: string, model: string): Workspace {
  return { ...BLANK, ...questionsIn(model)[0]?.question, name, model };
}

export const example = (name: string) => workspaceOf(name, examples.get(name) ?? '');

/** Is there nothing in it that the user has written? */
export function isUntouched({ name, model, query, automaton, options }: Workspace): boolean {
  if (model !== '' && model !== examples.get(name)) return false;
  const given = [BLANK, ...questionsIn(model).map(({ question }) => question)];
  return (
    automaton === '' && given.some((each) => each.query === query) && given.some((each) => each.options === options)
  );
}
