import { evidentLanguage, LANGUAGES } from '../languages.js';
import { suitedQuestion } from '../question/comments.js';
import { isSameQuestion, type Workspace } from '../workspace.js';
import { workspaceOf } from './examples.js';

const UNTITLED = /^(untitled(?:-\d+)?)\.\w+$/;

/** A new model, under a name that none of the others has. */
export function untitled(model: string, others: Iterable<Workspace>): Workspace {
  const taken = new Set(Array.from(others, ({ name }) => UNTITLED.exec(name)?.[1]));
  let stem = 'untitled';
  for (let number = 2; taken.has(stem); number++) stem = `untitled-${number}`;
  return workspaceOf(stem + LANGUAGES[evidentLanguage(model) ?? 'c'].extension, model);
}

/** Until the user chooses others, a new model's extension and question follow its text. */
export function withText(before: Workspace, model: string): Workspace {
  const [, stem] = UNTITLED.exec(before.name) ?? [];
  if (!stem) return { ...before, model };
  const language = evidentLanguage(model);
  const name =
    language && language !== evidentLanguage(before.model) ? stem + LANGUAGES[language].extension : before.name;
  return isSameQuestion(before, suitedQuestion(before)) ? workspaceOf(name, model) : { ...before, name, model };
}
