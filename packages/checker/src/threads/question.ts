import type { HeadSet, Model, Threading } from '@moped/system';
import {
  atomsOf,
  Examiner,
  Program,
  seeksState,
  ThreadMachine,
  type ThreadQuestion,
  type ThreadTask,
} from '@moped/threads';
import type { Query } from '../api/request.js';
import { fairnessOf } from '../fairness.js';
import type { Inquiry } from '../inquiry.js';
import type { Property } from '../properties/property.js';
import { negated, Propositions, type ReadFormula } from '../properties/propositions.js';
import { DEFAULT_TARGET, propertyOf } from '../properties/reading.js';
import { notForThreads } from '../refusal.js';
import { requireText } from '../validation.js';

/** A query about a model with threads, with what it takes to examine a run. */
export interface ThreadQuery {
  readonly question: ThreadQuestion;
  readonly property?: Property;
  /** The property is only that there is no run. */
  readonly isTermination: boolean;
  /** What an answer without a fault says, in the user's words. */
  claims(): readonly ReadFormula[];
  readonly machine: ThreadMachine;
  readonly examiner: Examiner;
}

export function threadQueryOf(inquiry: Inquiry, query: Query, threading: Threading): ThreadQuery {
  const { model, options, diagnostics } = inquiry;
  const propositions = new Propositions(model, diagnostics);
  const { question, property, claims } = readQuestion(inquiry, query, propositions, threading);
  diagnostics.throwErrors();
  const unsupported = Object.entries({
    'a stack pattern': propositions.tests.length + model.checkpoints.size > 0,
    '--from': options.from !== undefined,
    'a certificate': options.certificate,
    'a graph of the saturation': options.graph && options.graph !== 'flow',
    'an abstraction': options.abstractProgram,
    'the longest trace': options.longest,
  }).find(([, isAsked]) => isAsked);
  if (unsupported) throw notForThreads(unsupported[0], threading);
  const program = new Program(model, threading);

  if (!seeksState(question)) warnOfUnseenLabels(inquiry, program, atomsOf(question));
  const machine = new ThreadMachine(program, inquiry.interpreterOf(model, []), options);
  return {
    question,
    property,
    claims,
    machine,
    isTermination: query.kind === 'termination',
    examiner: new Examiner(machine, question),
  };
}

/** The same, for a stack of so many frames. Infinitely many take a loop that deepens it. */
export function atDepth(asked: ThreadQuery, frames: number): ThreadQuery {
  const question = { kind: 'depth', frames } as const;
  return { ...asked, question, examiner: new Examiner(asked.machine, question) };
}

export function threadTaskOf({ options, meter }: Inquiry, program: Program, question: ThreadQuestion): ThreadTask {
  const { threads, contexts, symmetry = true, partialOrder = true } = options;
  const strategy = { ...options, attempts: undefined };
  return { program, question, bounds: { threads, contexts }, symmetry, partialOrder, strategy, meter };
}

function readQuestion(
  inquiry: Inquiry,
  query: Query,
  propositions: Propositions,
  threading: Threading,
): Pick<ThreadQuery, 'question' | 'property' | 'claims'> {
  const { options } = inquiry;
  switch (query.kind) {
    case 'ctl':
      throw notForThreads('CTL*', threading);
    case 'assertions':
      return { question: query, claims: () => [] };
    case 'deepest':
      return { question: { kind: 'depth', frames: Number.POSITIVE_INFINITY }, claims: () => [] };
    case 'deadlock':
    case 'stuck': {
      const idle = query.idle === undefined ? undefined : propositions.parse(query.idle, '--idle', options);
      return { question: { kind: query.kind, idle }, claims: () => [] };
    }
    case 'reach': {
      const [text, name] =
        query.target === undefined
          ? [DEFAULT_TARGET, 'default target']
          : [requireText('the target', query.target), 'target'];
      const { formula, combine } = propositions.parse(text, name, options);
      return { question: { kind: 'reach', atoms: formula.atoms, combine }, claims: () => [negated(formula)] };
    }
    default: {
      const { property, atoms, claims } = propertyOf(inquiry, query, propositions, {
        subject: `for threads, and ${threading.cause} makes this program concurrent`,
        takesPast: true,
      });
      const { violations: automaton, countsSteps } = property;
      const [fairness, stutters] = [fairnessOf(options), options.finiteRuns === 'stutter'];
      return { property, claims, question: { kind: 'run', atoms, automaton, countsSteps, fairness, stutters } };
    }
  }
}

function warnOfUnseenLabels({ model, diagnostics }: Inquiry, program: Program, atoms: readonly HeadSet[]): void {
  const inside = program.symbolsInsideAtomicSections();
  for (const atom of atoms) {
    const places = program.symbols.filter((symbol) => isLabelAt(model, atom, symbol));
    const unseen = places.find((symbol) => inside.has(symbol));
    if (unseen === undefined) continue;
    const { labels = [], line } = model.describeSymbol(unseen);
    if (labels.length > 0)
      diagnostics.warning(
        `the label '${labels[0]}' on line ${line} is inside an atomic section, where no formula sees it`,
      );
  }
}

function isLabelAt(model: Model, atom: HeadSet, symbol: number): boolean {
  const condition = atom.conditionAt(0, symbol);
  return !model.isHidden(0, symbol) && condition.kind === 'constant' && condition.value;
}
