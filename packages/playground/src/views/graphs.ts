import type { CheckRequest } from '@moped/cli/portable';
import { byId, element } from '../dom.js';
import { Figure } from '../drawing/figure.js';
import { legendOf, notationsIn } from '../drawing/legend.js';
import { commandLine, drawingCommand, readingRequest } from '../question/command.js';
import { kindOf } from '../question/kinds.js';

import type { Workspace } from '../workspace.js';
import { type Shown, View, warningsAmong } from './view.js';

const CAPTIONS = {
  heads: 'A node is a head: a control location with the symbol on top of the stack.',
  product: 'The heads of the model, in step with the automaton of the negated formula. Its states follow the slash.',
  flow: 'A node is a statement or a stack symbol, and a box is a procedure.',
  buchi: 'It accepts the runs that pass an accepting state infinitely often.',
};

/** The control flow, the head graph and a formula's Büchi automata. */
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
    else this.advise('Ask whether an LTL formula holds, and its automaton is drawn here.');
  }

  private drawModel(workspace: Workspace, graph: 'heads' | 'flow', formula: string): void {
    const { line, request } = drawingCommand(workspace, ['--dot', graph], formula);
    const task = { ...workspace, request: request as CheckRequest };
    this.run(line, graph, task, (output) => this.render(output, formula ? 'product' : graph));
  }

  private drawFormula(workspace: Workspace, formula: string): void {
    const { ltlPrecedence } = readingRequest(workspace).options;
    const precedence = ltlPrecedence ? ['--ltl-precedence', ltlPrecedence] : [];
    const line = commandLine(['ltl', formula, '--format', 'dot', ...precedence]);
    this.run(line, 'buchi', { formula, ltlPrecedence }, (output) => this.render(output, 'buchi'));
  }

  private render({ drawing, notes }: Shown<'flow'>, caption: keyof typeof CAPTIONS): void {
    const { graph } = drawing;
    const { viewport } = new Figure(drawing);
    const legend = legendOf(graph, graph.kind === 'heads' ? notationsIn(graph) : []);
    this.handleKey = (event) => viewport.handleKey(event);
    this.show(...warningsAmong(notes), element('p', 'muted', CAPTIONS[caption]), viewport.element, legend);
  }
}
