import { type AtomTree, type FormulaTree, operandsOf, parseFormula } from '@moped/languages';
import {
  and,
  type Condition,
  cached,
  constant,
  type Diagnostic,
  Diagnostics,
  type Expression,
  FALSE,
  frameNames,
  type Head,
  type HeadSet,
  InputError,
  InternalError,
  iff,
  type Model,
  NONE,
  Numbering,
  not,
  or,
  SourceText,
  type Span,
  type StackTest,
} from '@moped/system';
import type { Options } from '../api/request.js';

/** Where an atom holds. */
export interface Meaning extends HeadSet {
  /** Set if it is a `{…}`. */
  readonly condition?: Condition;
}

/** A formula as the user wrote it, with the meanings of its atoms. */
export interface ReadFormula {
  readonly tree: FormulaTree;
  readonly atoms: readonly Meaning[];
  /** The text that a part's span points into. */
  sourceOf(part: FormulaTree): SourceText;
  indexOf(atom: AtomTree): number;
}

export type Combination = (values: readonly Expression[]) => Expression;

/** As a set, all its atoms speak of one stack. With threads they are taken apart, since each may hold of another. */
export interface Target extends HeadSet {
  readonly formula: ReadFormula;
  readonly combine: Combination;
}

/** A part of a formula in quotes, for messages. */
export function quote(formula: ReadFormula, part: FormulaTree): string {
  return `'${formula.sourceOf(part).text.slice(part.span.start, part.span.end)}'`;
}

export function negated(formula: ReadFormula): ReadFormula {
  const { tree } = formula;
  return { ...formula, tree: { kind: 'unary', operator: '!', operand: tree, span: tree.span } };
}

/** The options that bear on what a name means. */
type Reading = Pick<Options, 'ltlPrecedence' | 'allowAbsentAtoms'>;
type NameTree = Extract<AtomTree, { kind: 'name' }>;

/** In a quoted text that is neither a name nor a condition, these show that a condition was meant. */
const OPERATOR = /[=<>!&|^[]/;
/** Nobody quotes one of these to get a constant. */
const CONSTANT = /^(T|F|true|false|\d+)$/;

const NOWHERE: HeadSet = { conditionAt: () => FALSE, heads: () => [] };

export function* allHeads({ system }: Model): Iterable<Head> {
  for (let control = 0; control < system.controlCount; control++)
    for (let symbol = NONE; symbol < system.symbolCount; symbol++) yield { control, symbol };
}

/** Gives a query's propositions their meaning in a model, and collects their stack tests. */
export class Propositions {
  readonly tests: StackTest[] = [];

  constructor(
    private readonly model: Model,
    private readonly diagnostics: Diagnostics,
  ) {}

  /** An atom of a formula or an automaton. A faulty one is reported, and holds nowhere. */
  atom(tree: AtomTree, source: SourceText, reading: Reading): Meaning {
    return this.meaningOf(tree, source, reading, 'with --allow-absent-atoms, a name that labels nothing is false');
  }

  /** A Boolean combination of propositions. */
  parse(text: string, name: string, reading: Reading): Target {
    const source = new SourceText(name, text);
    const tree = parseFormula(source, 'target', 'textbook', this.diagnostics);
    const leaves = booleanLeaves(tree) as AtomTree[];
    const numbers = new Map(leaves.map((leaf, at) => [leaf, at]));
    const atoms = leaves.map((leaf) => this.meaningOf(leaf, source, reading));
    const combine = connectivesOf(tree);
    const { conditionAt, heads } = isAtom(tree) ? atoms[0] : combineSets(atoms, combine, () => allHeads(this.model));
    return {
      conditionAt,
      heads,
      combine,
      formula: { tree, atoms, sourceOf: () => source, indexOf: (atom) => numbers.get(atom) as number },
    };
  }

  private meaningOf(tree: AtomTree, source: SourceText, reading: Reading, adviceIfAbsent?: string): Meaning {
    const { model, diagnostics } = this;
    const location = source.locate(tree.span);
    if (tree.kind === 'condition') return this.condition(tree, source, diagnostics) ?? NOWHERE;
    if (tree.kind === 'name') return this.name(tree, source, reading, adviceIfAbsent) ?? NOWHERE;
    for (const frame of frameNames(tree.pattern)) model.symbolsNamed(frame.name, frame.location, diagnostics);
    const test: StackTest = { kind: 'stack', pattern: tree.pattern, location };
    this.tests.push(test);
    return { conditionAt: () => test, heads: () => allHeads(model) };
  }

  private condition({ span }: AtomTree, source: SourceText, diagnostics: Diagnostics): Meaning | undefined {
    const condition = this.model.condition(source, span, diagnostics);
    return (
      condition && {
        condition,
        conditionAt: (_, symbol) => condition.holdsAt(symbol),
        heads: () => allHeads(this.model),
      }
    );
  }

  /** Moped 1.0.15 reads a quoted text as a condition on variables, so that reading is tried too. */
  private name(tree: NameTree, source: SourceText, reading: Reading, adviceIfAbsent?: string): HeadSet | undefined {
    const { model, diagnostics } = this;
    const { name, quoted } = tree;
    const location = source.locate(tree.span);
    const asName = tryReading((scratch) => model.proposition(name, location, scratch));
    const isNamed = asName.meaning && (model.isProgram || asName.remarks.every(({ severity }) => severity === 'note'));
    const mayBeCondition = isNamed ? quoted === 'by choice' : quoted;
    const asCondition = mayBeCondition
      ? tryReading((scratch) => this.condition(tree, braced(source, tree.span), scratch))
      : undefined;

    if (asCondition?.meaning) {
      if (!isNamed || reading.ltlPrecedence === 'moped') return adopt(asCondition, diagnostics);
      if (!CONSTANT.test(name) && reading.ltlPrecedence !== 'spot')
        diagnostics.warning(
          `"${name}" is read as a name, but Moped 1.0.15 reads it as a condition on variables`,
          location,
          `drop the quotes for the name; write {${name}} or use --ltl-precedence moped for the condition`,
        );
    }
    if (asName.meaning) return adopt(asName, diagnostics);
    if (asCondition && OPERATOR.test(name) && !reading.allowAbsentAtoms) return adopt(asCondition, diagnostics);
    if (!reading.allowAbsentAtoms) return adopt(asName, diagnostics, adviceIfAbsent);
    diagnostics.note(`'${name}' labels nothing, so it is false`, location);
    return undefined;
  }
}

/** The source with braces for the quotes around a span. */
function braced(source: SourceText, { start, end }: Span): SourceText {
  const { name, text } = source;
  return new SourceText(
    name,
    `${text.slice(0, start)}{${text.slice(start + 1, end - 1)}}${text.slice(end)}`,
    source.lineOf(0),
  );
}

/** One way to read an atom, with what would be said about it. */
interface TrialReading {
  readonly meaning: HeadSet | undefined;
  readonly remarks: readonly Diagnostic[];
}

function tryReading(read: (diagnostics: Diagnostics) => HeadSet | undefined): TrialReading {
  const scratch = new Diagnostics();
  try {
    const meaning = read(scratch);
    return { meaning: scratch.hasErrors ? undefined : meaning, remarks: scratch.items };
  } catch (error) {
    if (error instanceof InputError) return { meaning: undefined, remarks: error.diagnostics };
    throw error;
  }
}

function adopt({ meaning, remarks }: TrialReading, diagnostics: Diagnostics, advice?: string): HeadSet | undefined {
  for (const { severity, message, location, hint } of remarks) {
    const separator = hint?.endsWith('?') ? ' Or, ' : '; ';
    diagnostics[severity](message, location, [hint, advice].filter(Boolean).join(separator));
  }
  return meaning;
}

export function isAtom(tree: FormulaTree): tree is AtomTree {
  return tree.kind === 'name' || tree.kind === 'condition' || tree.kind === 'stack';
}

/** The parts of a formula that are neither constants nor Boolean connectives. */
export function booleanLeaves(tree: FormulaTree): FormulaTree[] {
  const isConnective =
    'operator' in tree ? ['!', '&&', '||', '->', '<->'].includes(tree.operator) : tree.kind === 'constant';
  return isConnective ? operandsOf(tree).flatMap(booleanLeaves) : [tree];
}

/** A Boolean combination, as a function of the values of its `booleanLeaves`. */
export function connectivesOf(tree: FormulaTree): Combination {
  const leaves = booleanLeaves(tree);
  return (values) => fold(tree, new Map(leaves.map((leaf, at) => [leaf, values[at]])));
}

/** Where a combination of sets holds. Equal conditions are one object. */
export function combineSets(sets: readonly HeadSet[], combine: Combination, heads: HeadSet['heads']): HeadSet {
  const conditions = new Numbering<Expression>();
  const known = new Map<string, Expression>();
  return {
    heads,
    conditionAt(control, symbol) {
      const values = sets.map((set) => set.conditionAt(control, symbol));
      return cached(known, values.map((value) => conditions.numberOf(value)).join(), () => combine(values));
    },
  };
}

function fold(tree: FormulaTree, leaves: ReadonlyMap<FormulaTree, Expression>): Expression {
  const leaf = leaves.get(tree);
  if (leaf) return leaf;
  switch (tree.kind) {
    case 'constant':
      return constant(tree.value);
    case 'junction':
      return (tree.operator === '&&' ? and : or)(tree.operands.map((operand) => fold(operand, leaves)));
    case 'unary':
      return not(fold(tree.operand, leaves));
    case 'binary': {
      const [left, right] = [fold(tree.left, leaves), fold(tree.right, leaves)];
      return tree.operator === '->' ? or([not(left), right]) : iff(left, right);
    }
    default:
      throw new InternalError('a proposition has no meaning');
  }
}
