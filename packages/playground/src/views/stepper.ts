import type { Graph } from '@moped/checker';
import type { SaturationStep } from '@moped/checker/inspection';
import { button, element, span } from '../dom.js';
import { type Emphasis, Figure } from '../drawing/figure.js';
import { legendOf, notationsIn } from '../drawing/legend.js';
import type { Stage } from '../worker/stages.js';

/** Marks within conditions, each with its sample and its meaning. */
const NOTATIONS = [
  ['@entry', 'x@entry', 'x when the procedure was entered'],
  ['@exit', 'x@exit', 'x when it returns'],
  ['@call', 'x@call', 'the value that a call passes'],
  ['#', 'x#2', 'the bit of x that is worth 4'],
];

/** Shows the automaton as it is after any step of its saturation. */
export class Stepper {
  readonly elements: HTMLElement[];
  private stage: Stage;
  private figure: Figure;
  private readonly slider = Object.assign(document.createElement('input'), { type: 'range', ariaLabel: 'Step' });
  private readonly position = span('position');
  private readonly explanation = Object.assign(element('p', 'explanation'), { role: 'status' });
  private readonly list = Object.assign(element('ol', 'transitions'), { tabIndex: 0, ariaLabel: 'Transitions' });

  constructor(
    private readonly graph: Graph,
    private readonly stages: readonly Stage[],
    private readonly steps: readonly SaturationStep[],
    private readonly isBackward: boolean,
    private readonly onRule: (line: number | undefined) => void,
  ) {
    const { slider } = this;
    [this.stage] = stages;
    this.figure = new Figure(this.stage.drawing);
    slider.max = String(steps.length - 1);
    slider.oninput = () => this.goTo(slider.valueAsNumber);
    const controls = element(
      'div',
      'bar stepper',
      button('First', () => this.goTo(0)),
      button('Back', () => this.goTo(slider.valueAsNumber - 1)),
      button('Next', () => this.goTo(slider.valueAsNumber + 1)),
      button('Last', () => this.goTo(steps.length - 1)),
      slider,
      this.position,
    );
    const notations = NOTATIONS.filter(([mark]) => steps.some(({ condition }) => condition.includes(mark)));
    const legend = legendOf(graph, [
      [element('code', 'new', 'red'), 'what this step adds or widens'],
      [element('code', 'premise', 'blue'), 'the transitions that it uses'],
      ['a box on an arrow', 'one transition for each symbol in it'],
      ...notationsIn(graph),
      ...notations.map(([, sample, meaning]) => [sample, meaning] as const),
    ]);
    const footnotes = element('div', 'footnotes', this.list, legend);
    this.goTo(0);
    this.elements = [controls, this.explanation, this.figure.viewport.element, footnotes];
  }

  /** The keys that do not step are the figure's. */
  handleKey(event: KeyboardEvent): void {
    const at = this.slider.valueAsNumber;
    const target = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: this.steps.length - 1 }[event.key];
    if (target === undefined) {
      if (!(event.target as Element).closest('.footnotes')) this.figure.viewport.handleKey(event);
      return;
    }
    event.preventDefault();
    this.goTo(target);
  }

  private goTo(wanted: number): void {
    const { steps, list } = this;
    const { edges } = this.graph;
    const at = Math.max(0, Math.min(wanted, steps.length - 1));
    const step = steps[at];
    const conditions = new Map(steps.slice(0, at + 1).map(({ edge, condition }) => [edge, condition]));
    // No step adds the loop of a state that accepts any stack: it comes with the state.
    for (const [edge, { from }] of edges.entries()) {
      const isGiven = !steps.some((each) => each.edge === edge);
      if (isGiven && [...conditions.keys()].some((other) => edges[other].to === from)) conditions.set(edge, '');
    }
    const emphases = edges.map((_, edge): Emphasis => {
      if (edge === step.edge) return 'new';
      return step.premises.includes(edge) ? 'premise' : conditions.has(edge) ? '' : 'future';
    });

    this.slider.value = String(at);
    this.position.textContent = `Step ${at + 1} of ${steps.length}`;
    this.explanation.replaceChildren(...this.explain(step, steps.findIndex(({ edge }) => edge === step.edge) === at));
    this.draw(emphases);
    list.replaceChildren(
      ...[...conditions].map(([edge, condition]) =>
        element('li', emphases[edge], span('transition', this.nameOf(edge)), span('condition', condition)),
      ),
    );
    list.scrollTop = (list.querySelector<HTMLElement>('.new')?.offsetTop ?? 0) - list.clientHeight / 2;
    this.onRule(step.rule?.line);
  }

  /** In the first stage that has all edges so far. */
  private draw(emphases: readonly Emphasis[]): void {
    const holdsAll = ({ edges }: Stage) => emphases.every((each, edge) => each === 'future' || edges.includes(edge));
    const stage = this.stages.find(holdsAll) as Stage;
    if (stage !== this.stage) {
      const { element } = this.figure.viewport;
      [this.stage, this.figure] = [stage, new Figure(stage.drawing)];
      element.replaceWith(this.figure.viewport.element);
    }
    this.figure.emphasise(stage.edges.map((edge) => emphases[edge]));
  }

  private explain({ edge, premises, cause, rule, condition }: SaturationStep, isNew: boolean): (Node | string)[] {
    const code = (text: string, className = '') => element('code', className, text);
    const [first, second] = premises.map((premise) => code(this.nameOf(premise), 'premise'));
    const reasons = {
      given: [this.isBackward ? 'The target' : 'The start'],
      entered: ['Entering the callee of ', first],
      resumed: ['The return ', second, ' to the caller ', first],
      rule: [
        'The rule ',
        code(rule?.text ?? ''),
        rule?.label ? ` “${rule.label}”` : '',
        rule?.line ? ` of line ${rule.line}` : '',
        ...(first ? [', with ', first, ...(second ? [' and ', second] : []), ','] : []),
      ],
    };
    const outcome = [isNew ? ' adds ' : ' widens ', code(this.nameOf(edge), 'new')];
    return [
      ...reasons[cause],
      ...outcome,
      ...(condition ? [' where ', code(condition)] : isNew ? [] : [' to all values']),
      '.',
    ];
  }

  /** As `--print-automaton` has it. */
  private nameOf(edge: number): string {
    const { nodes, edges } = this.graph;
    const { from, to, label } = edges[edge];
    return `${nodes[from].label} -[${label}]-> ${nodes[to].label}`;
  }
}
