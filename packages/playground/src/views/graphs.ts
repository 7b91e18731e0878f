import type { CheckRequest } from '@moped/cli/arguments';
import { byId, element } from '../dom.js';
import { commandLine, commandOf } from '../question/command.js';
import { kindOf } from '../question/kinds.js';
import type { Drawing } from '../worker/layout.js';
import type { Workspace } from '../workspace.js';
import { Figure } from './figure.js';
import { View } from './view.js';

const EDGES = 'A dashed edge is a call, and a dotted one skips a completed call.';
const LEGENDS = {
  heads: `A node is a control location with a top symbol. ${EDGES} Tinted heads repeat.`,
  product: `The model in step with the automaton of the negated formula, whose state follows a slash. ${EDGES} Tinted heads can repeat through accepting ones, which have two borders.`,
  flow: EDGES,
  buchi: 'It accepts the runs that pass a state with two borders infinitely often.',
};

/** The head graph, the control flow and a formula's Büchi automata. */
export class GraphsView extends View {
  private readonly choice = byId<HTMLSelectElement>('graph');

  constructor(current: () => Workspace) {
    super('graphs');
    this.choice.onchange = () => this.refresh(current());
  }

  protected start(workspace: Workspace): void {
    const graph = this.choice.value;
    const formula = kindOf(workspace.kind).operand === 'ltl' ? workspace.query.trim() : '';
    if (graph === 'heads') this.drawModel(workspace, graph, formula);
    else if (graph === 'flow') this.drawModel(workspace, graph, '');
    else if (formula) this.drawFormula(workspace, graph === 'negation' ? `!(${formula})` : formula);
    else this.show(element('p', 'muted', 'Ask whether an LTL formula holds, and its automaton is drawn here.'));
  }

  private drawModel(workspace: Workspace, graph: 'heads' | 'flow', formula: string): void {
    const { line, request } = commandOf(workspace, ['--dot', graph], formula);
    this.run(
      line,
      'graph',
      { ...workspace, request: request as CheckRequest },
      withLegend(formula ? 'product' : graph),
    );
  }

  private drawFormula(workspace: Workspace, formula: string): void {
    const { ltlPrecedence } = commandOf(workspace, [], formula).request.options;
    const line = commandLine([
      'ltl',
      formula,
      '--format',
      'dot',
      ...(ltlPrecedence ? ['--ltl-precedence', ltlPrecedence] : []),
    ]);
    this.run(line, 'buchi', { formula, ltlPrecedence }, withLegend('buchi'));
  }
}

const withLegend = (legend: keyof typeof LEGENDS) => (drawing: Drawing) => [
  new Figure(drawing).element,
  element('p', 'muted', LEGENDS[legend]),
];
