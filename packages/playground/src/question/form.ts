import { byId, group, prompt } from '../dom.js';
import { isSameQuestion, type QuestionFields, type Workspace } from '../workspace.js';
import { questionsIn } from './comments.js';
import { EarlierQuestions } from './earlier.js';
import { describeQuestion, KINDS, kindOf, OPERANDS } from './kinds.js';
import { offersFor } from './offers.js';

/** The fields in which a question is put. */
export class QuestionForm {
  private readonly fields = {
    kind: byId<HTMLSelectElement>('kind'),
    query: byId<HTMLInputElement>('query'),
    automaton: byId<HTMLTextAreaElement>('automaton'),
    options: byId<HTMLInputElement>('options'),
  };
  private readonly menu = byId<HTMLSelectElement>('suggestions');
  private readonly offers = byId<HTMLSelectElement>('more');
  /** Those of the menu, by the value of their entries. */
  private listed: QuestionFields[] = [];
  private readonly earlier = new EarlierQuestions();

  constructor(current: () => Workspace, onChange: () => void, onSubmit: () => void) {
    const { kind, options } = this.fields;
    kind.append(...[...KINDS].map(([key, { title }]) => new Option(title, key)));
    for (const field of Object.values(this.fields)) field.addEventListener('input', onChange);
    this.menu.onchange = () => {
      const own = current();
      const isWritten = (own.query + own.automaton + own.options).trim() !== '';
      if (isWritten && !this.listed.some((each) => isSameQuestion(each, own))) this.earlier.add(own);
      const chosen = this.listed[Number(this.menu.value)];
      this.question = { ...chosen, automaton: chosen.automaton || own.automaton };
      onChange();
      onSubmit();
    };
    this.offers.onchange = () => {
      options.value = `${options.value.trim()} ${this.offers.value}`.trimStart();
      options.focus();
      onChange();
    };
    byId('question').onsubmit = (event) => {
      event.preventDefault();
      onSubmit();
    };
  }

  get question(): QuestionFields {
    const { kind, query, automaton, options } = this.fields;
    return { kind: kind.value, query: query.value, automaton: automaton.value, options: options.value };
  }

  set question({ kind, query, automaton, options }: QuestionFields) {
    this.fields.kind.value = KINDS.has(kind) ? kind : 'reach';
    this.fields.query.value = query;
    this.fields.automaton.value = automaton;
    this.fields.options.value = options;
  }

  /** Shows the fields that the kind of question needs, and the questions and options that suit the model. */
  update(workspace: Workspace): void {
    const { operand } = kindOf(workspace.kind);
    const field = this.fields.query;
    this.fields.automaton.hidden = operand !== 'automaton';
    field.hidden = operand === undefined || operand === 'automaton';
    if (operand) {
      field.ariaLabel = OPERANDS[operand].label;
      field.placeholder = OPERANDS[operand].sample;
      field.setAttribute('list', operand === 'target' ? 'targets' : '');
    }
    this.listQuestions(workspace);
    const offers = offersFor(workspace).map(({ words, meaning }) => new Option(`${words.trim()}: ${meaning}`, words));
    this.offers.replaceChildren(prompt('Add option…'), ...offers);
    this.offers.value = '';
  }

  offerTargets(targets: readonly string[]): void {
    byId('targets').replaceChildren(...targets.map((target) => new Option(target)));
  }

  private listQuestions(workspace: Workspace): void {
    const commented = questionsIn(workspace);
    const own = this.earlier.all;
    this.listed = [...commented.map(({ question }) => question), ...own];
    const entries = [...commented.map(({ text }) => text), ...own.map(describeQuestion)].map(
      (text, at) => new Option(text, String(at)),
    );
    this.menu.replaceChildren(
      prompt('Other questions…'),
      ...group("In the model's comments", entries.slice(0, commented.length)),
      ...group('Your earlier questions', entries.slice(commented.length)),
    );
    this.menu.hidden = this.listed.every((each) => isSameQuestion(each, workspace));
    // The chosen entry stays chosen while the menu is in use, so that the arrow keys can go on from it.
    const at = this.listed.findIndex((each) => isSameQuestion(each, workspace));
    this.menu.value = at >= 0 && document.activeElement === this.menu ? String(at) : '';
  }
}
