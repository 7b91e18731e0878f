import { byId } from '../dom.js';
import type { QuestionFields, Workspace } from '../workspace.js';
import { questionsIn } from './comments.js';
import { KINDS, kindOf } from './kinds.js';

const OPERANDS = {
  target: { label: 'Target', sample: 'a label, or control:symbol' },
  ltl: { label: 'LTL formula', sample: '[](request -> <>answer)' },
  ctl: { label: 'CTL* formula', sample: 'AG EF done' },
};

/** The fields in which a question is put. */
export class QuestionForm {
  private readonly fields = {
    kind: byId<HTMLSelectElement>('kind'),
    query: byId<HTMLInputElement>('query'),
    automaton: byId<HTMLTextAreaElement>('automaton'),
    options: byId<HTMLInputElement>('options'),
  };
  private readonly menu = byId<HTMLSelectElement>('suggestions');
  private suggestions: ReturnType<typeof questionsIn> = [];

  constructor(onChange: () => void, onSubmit: () => void) {
    this.fields.kind.append(...[...KINDS].map(([key, { title }]) => new Option(title, key)));
    for (const field of Object.values(this.fields)) field.addEventListener('input', onChange);
    this.menu.onchange = () => {
      this.question = { ...this.suggestions[Number(this.menu.value)].question, automaton: this.question.automaton };
      onChange();
      onSubmit();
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

  /** Shows the fields that the kind of question needs, and the questions that the model suggests. */
  update({ model, kind, query, options }: Workspace): void {
    const { operand } = kindOf(kind);
    const field = this.fields.query;
    this.fields.automaton.hidden = operand !== 'automaton';
    field.hidden = operand === undefined || operand === 'automaton';
    if (operand && operand !== 'automaton') {
      field.ariaLabel = OPERANDS[operand].label;
      field.placeholder = OPERANDS[operand].sample;
      field.setAttribute('list', operand === 'target' ? 'targets' : '');
    }
    this.suggestions = questionsIn(model);
    const prompt = Object.assign(new Option('Its questions…', '-1'), { disabled: true });
    this.menu.replaceChildren(
      prompt,
      ...this.suggestions.map(({ text }, at) => new Option(`Ask: ${text}`, String(at))),
    );
    this.menu.hidden = this.suggestions.length === 0;
    this.menu.value = String(
      this.suggestions.findIndex(
        ({ question }) => question.kind === kind && question.query === query && question.options === options,
      ),
    );
  }

  offerTargets(targets: readonly string[]): void {
    byId('targets').replaceChildren(...targets.map((target) => new Option(target)));
  }
}
