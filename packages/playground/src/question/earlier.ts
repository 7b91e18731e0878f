import { tolerantly } from '../storage.js';
import { BLANK, decode, encode, isSameQuestion, type QuestionFields, questionOf } from '../workspace.js';

const KEY = 'moped:questions';
const KEPT = 10;

/** The user's own questions that a choice from the menu has replaced, the latest first. The browser stores them. */
export class EarlierQuestions {
  all: QuestionFields[] = stored() ?? [];

  add(question: QuestionFields): void {
    const others = (stored() ?? this.all).filter((each) => !isSameQuestion(each, question));
    this.all = [questionOf(question), ...others].slice(0, KEPT);
    tolerantly(() => localStorage.setItem(KEY, this.all.map((each) => encode({ ...BLANK, ...each })).join('\n')));
  }
}

function stored(): QuestionFields[] | undefined {
  return tolerantly(() =>
    localStorage
      .getItem(KEY)
      ?.split('\n')
      .flatMap((line) => decode(line) ?? []),
  );
}
