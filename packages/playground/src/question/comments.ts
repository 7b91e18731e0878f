import type { Diagnostic } from '@moped/checker';
import { type CheckRequest, caseOf, expectationsInText, optionsAmong } from '@moped/cli/portable';
import { join, split } from 'shlex';
import { hasOwnTarget, isProgram, languageOf } from '../languages.js';
import { BLANK, type ModelFile, type QuestionFields, questionOf } from '../workspace.js';
import { kindOf } from './kinds.js';

/** The long forms of the flags that the form stands for. */
const IMPLIED = ['--reach', '--claim', '--trace'];

/** A model's `moped:` comments, read as `moped suite` reads them. */
function casesIn(file: ModelFile) {
  if (!/moped/i.test(file.model)) return [];
  return Array.from(expectationsInText(file.model, file.name, languageOf(file) === 'c'), ({ location, ...rest }) => ({
    // Given a location, it would look for other files beside the model.
    ...caseOf(file.name, rest),
    location,
  }));
}

export function questionsIn(file: ModelFile): { text: string; question: QuestionFields }[] {
  return casesIn(file).flatMap((each) => {
    const text = each.question.arguments;
    return 'request' in each ? { text, question: fieldsOf(each.request, split(text)) } : [];
  });
}

export function mistakesInComments(file: ModelFile): Diagnostic[] {
  return casesIn(file).flatMap(({ location, ...each }) =>
    'problem' in each ? each.problem.map((problem) => ({ ...problem, location })) : [],
  );
}

/** The first that the comments ask, or else one that needs no more input if the language has any. */
export function suitedQuestion(file: ModelFile): QuestionFields {
  const asksForLabel = !isProgram(file) || hasOwnTarget(file);
  return questionsIn(file)[0]?.question ?? { ...questionOf(BLANK), kind: asksForLabel ? 'reach' : 'assertions' };
}

function fieldsOf({ query: asked, options }: CheckRequest, args: readonly string[]): QuestionFields {
  const query = ('formula' in asked && asked.formula) || ('target' in asked && asked.target) || '';
  const kind = options.each ? 'each' : asked.kind;
  return { kind, query, automaton: '', options: join(optionsAmong(args, [...IMPLIED, ...kindOf(kind).flags])) };
}
