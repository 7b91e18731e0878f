import type { Threading } from '@moped/system';
import {
  and,
  type Diagnostics,
  type Expression,
  FALSE,
  frameNames,
  type HeadSet,
  InputError,
  type Model,
  NONE,
  or,
  type SourceText,
  TRUE,
} from '@moped/system';
import type { LoweringContext } from '../../context.js';
import { suggest } from '../../text/suggestions.js';
import { parseProgram } from '../grammar/parser.js';
import { ThreadPitfalls } from '../pitfalls/threads.js';
import { lowerCondition } from './conditions.js';
import { Names } from './names.js';
import { outlineOf } from './outline.js';
import { ProgramLowering } from './program-lowering.js';
import { counted } from './reporter.js';
import type { Tables } from './resolver.js';
import type { Procedure } from './symbols.js';
import { threadingOf } from './threads.js';

/** A Boolean Program as a pushdown system with one control location, whose stack symbols are its statements. */
export function lowerProgram(source: SourceText, context: LoweringContext, { skims = true } = {}): Model {
  const { diagnostics, poll } = context;
  const lowering = new ProgramLowering(source, context);
  parseProgram(source, lowering, diagnostics, poll, skims);
  const { symbols, flow, tables } = lowering;
  const names = new Names(symbols);
  if (lowering.isWhole) flow.calls.link(poll);
  const threads = lowering.isWhole ? threadingOf(symbols, flow, tables, context.asThreads) : undefined;
  const main = threads ? symbols.procedureOf(threads.init ?? threads.entries[0]) : symbols.proceduresByName.get('main');
  tables.reporter.warn(lowering.pitfalls.all());
  reportOverwritten(tables, threads?.init !== undefined);
  if (lowering.isWhole) {
    if (!main) reportMissingMain(source, symbols.proceduresByName.keys(), diagnostics);
    if (lowering.hasAllLabels)
      for (const { pattern } of tables.stackTests)
        if (pattern.kind !== 'automaton')
          for (const { name, location } of frameNames(pattern)) names.frames(name, location, diagnostics);
  }
  if (!main || diagnostics.hasErrors) throw inSourceOrder(diagnostics);
  for (const name of context.defines.keys())
    if (!tables.variables.constants.has(name))
      diagnostics.warning(`-D${name} has no effect: the program has no 'define ${name}'`);
  const model = modelOf(source, lowering, main, names, threads);
  if (threads) tables.reporter.warn(new ThreadPitfalls(model.system, threads, symbols, flow.calls, tables).all());
  return model;
}

function reportOverwritten({ overwritten, reporter }: Tables, isAllowed: boolean): void {
  const others = overwritten.length > 1 ? `, here and in ${counted(overwritten.length - 1, 'other place')}` : '';
  for (const at of isAllowed ? overwritten.slice(0, 1) : overwritten) {
    const message = `'${at.name}' is assigned twice in one statement`;
    if (isAllowed) reporter.warn([{ at, message, hint: `the last value counts${others}` }]);
    else reporter.atName(at, message, 'remove one');
  }
}

function reportMissingMain(source: SourceText, procedures: Iterable<string>, diagnostics: Diagnostics): void {
  const [similar] = [...procedures].filter((name) => suggest(name, ['main']));
  const hint = similar ? `should '${similar}' be called 'main'?` : "add 'void main() begin … end'";
  diagnostics.error(
    "there is no procedure 'main', where the program starts",
    source.locate({ start: 0, end: 0 }),
    hint,
  );
}

function inSourceOrder({ items }: Diagnostics): InputError {
  return new InputError(
    items.toSorted(
      ({ location: a }, { location: b }) => (a?.line ?? 0) - (b?.line ?? 0) || (a?.column ?? 0) - (b?.column ?? 0),
    ),
  );
}

function modelOf(
  source: SourceText,
  { symbols, tables, initial, flow, parsed: { checkpoints } }: ProgramLowering,
  main: Procedure,
  names: Names,
  threads: Threading | undefined,
): Model {
  const { variables, actions } = tables;
  const { rules } = flow;
  const failures = new Map(flow.assertions);
  for (const [symbol, implicit] of tables.implicit)
    failures.set(symbol, or([failures.get(symbol) ?? FALSE, ...implicit.map(({ condition }) => condition)]));
  const scopeOf = symbols.scopeOf.subarray(0, symbols.count);
  return {
    isProgram: true,
    name: source.name,
    text: source.text,
    checkpoints,
    system: {
      controlCount: 1,
      symbolCount: symbols.count,
      globals: variables.allGlobals,
      scopes: variables.frames.map(({ scope }) => scope),
      scopeOf,
      actions: actions.actions,
      rules,
      start: { control: 0, symbol: main.entry },
      initial: and(threads ? initial : [...initial, main.invariant.condition]),
    },
    ...(threads && { threads }),
    outline: outlineOf(source, symbols, flow, tables),
    failingAssertions: headSet(failures),
    isHidden: (_control, symbol) => symbols.isHidden(symbol),
    controlName: () => 'q',
    describeSymbol: (symbol) => symbols.describe(symbol),
    describeRule: (rule) => ({ line: source.lineOf(symbols.startOf(rules.symbol[rule])) }),
    weightOf: (rule) => (symbols.isHidden(rules.symbol[rule]) ? 0n : 1n),
    occurs: (symbol, place) => (place === 'below' ? symbols.isReturnPoint(symbol) : !symbols.isHidden(symbol)),
    symbolsNamed: (name, location, diagnostics) => names.frames(name, location, diagnostics),
    proposition(name, location, diagnostics) {
      const statements = names.statements(name, location, diagnostics);
      return statements && headSet(new Map(statements.map((symbol) => [symbol, TRUE])));
    },
    condition: (query, span, diagnostics) =>
      lowerCondition(query, span, diagnostics, tables, (symbol) =>
        symbol === NONE ? undefined : variables.frames[scopeOf[symbol]],
      ),
    invariantAt(symbol) {
      if (symbol === NONE) return TRUE;
      const { invariant } = symbols.procedureOf(symbol);
      return symbols.isReturnPoint(symbol) ? invariant.whileSuspended : invariant.condition;
    },
  };
}

function headSet(conditions: ReadonlyMap<number, Expression>): HeadSet {
  return {
    conditionAt: (_control, symbol) => conditions.get(symbol) ?? FALSE,
    heads: () => Array.from(conditions.keys(), (symbol) => ({ control: 0, symbol })),
  };
}
