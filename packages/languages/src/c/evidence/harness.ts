import {
  type ConcreteRun,
  cached,
  type Diagnostic,
  FALSE,
  type Harness,
  localsOf,
  type Model,
  positionIn,
  type Snapshot,
  type Variable,
} from '@moped/system';
import { OUTPUT } from '../library/builtins.js';
import type { UnitLowering } from '../lowering/unit.js';
import { narrowed } from '../preprocessing/files.js';
import type { TranslationUnit } from '../translation-unit.js';
import type { CObject, Definition, Expression, Initialiser, Site } from '../typing/tree.js';
import { EvaluationOrder } from './evaluation-order.js';
import { HarnessText, type Returns } from './harness-text.js';
import { UnsetValues } from './unset-values.js';

/** A C file with which the compiled program takes the run, and what else that needs. */
export function harnessOf(program: UnitLowering, unit: TranslationUnit, model: Model, run: ConcreteRun): Harness {
  const { storage, entry, procedures } = program;
  const inputs = new Map(
    [...procedures].flatMap(([definition, { entry }]) => (definition.origin === 'input' ? [[entry, definition]] : [])),
  );
  const entryCells = new Set(
    entry.name === 'main' ? [] : entry.parameters.flatMap((parameter) => program.passing(parameter)),
  );
  const unset = new UnsetValues(model, (variable, symbol) => {
    const input = inputs.get(symbol);
    return input ? !OUTPUT.test(input.name) : symbol === model.system.start.symbol && entryCells.has(variable);
  });
  const valuesIn = (cells: readonly Variable[], { globals, top }: Snapshot) =>
    cells.map((cell) => {
      const [scope, values] =
        cell.isGlobal || !top ? [model.system.globals, globals] : [localsOf(model.system, top.symbol), top.locals];
      return values[positionIn(scope, cell) as number];
    });
  const cellsOf = (object: CObject | undefined) =>
    (object && storage.objects.get(object))?.flatMap(({ cells }) => cells) ?? [];

  const returns = new Map<Definition, Returns>();
  const passed = new Set<number>();
  for (const { before, rule, inLoop } of run.moves) {
    const symbol = before.top?.symbol as number;
    const input = inputs.get(symbol);
    passed.add(symbol);
    if (!model.threads) unset.pass(before, rule);
    if (input)
      cached(returns, input, () => ({ once: [], forEver: [] }))[inLoop ? 'forEver' : 'once'].push(
        valuesIn(cellsOf(input.body.objects[0]), before),
      );
  }
  const { start, end } = run;
  if (end.top) passed.add(end.top.symbol);
  if (end.top && !model.threads) unset.test(model.failingAssertions?.conditionAt(0, end.top.symbol) ?? FALSE, end);

  const text = new HarnessText(program, model.name);
  for (const object of unit.typer.declarations.linked.values()) {
    const definition = program.linker.supplied.get(object);
    if (object.isDefined || object.aliasOf || !object.isUsed) continue;
    if (object.type.kind === 'function') text.addFunction(object, definition && returns.get(definition));
    else if (!unit.files.isOurs(object.at.start)) text.addVariable(object, valuesIn(cellsOf(object), start));
  }
  if (entry.name !== 'main')
    text.addMain(
      entry,
      entry.parameters.map((parameter) => valuesIn(program.passing(parameter), start)),
    );
  const needs = needsOf(program, model, unset, passed);
  return { text: text.whole(needs), needs };
}

/** What no input can arrange. */
function needsOf(
  program: UnitLowering,
  { threads, outline }: Model,
  unset: UnsetValues,
  passed: ReadonlySet<number>,
): Diagnostic[] {
  const need = (what: string, location: Diagnostic['location']): Diagnostic => ({
    severity: 'warning',
    message: `the harness may not be enough: the trace also needs ${what}`,
    ...(location && { location }),
  });
  const needs = threads && program.hasThreads ? [need('its schedule of the threads', undefined)] : [];
  if (unset.found) {
    const { variable, symbol } = unset.found;
    const what = variable.hidden
      ? 'a function that returns none'
      : variable.isTemporary
        ? 'a local that is not initialised'
        : `'${variable.name}', which the harness cannot set`;
    needs.push(need(`a certain value of ${what}`, outline?.locate(symbol)));
  }
  const order = new EvaluationOrder(program);
  const sites = new Set([...passed].flatMap((symbol) => program.sites.get(symbol) ?? []));
  const open = [...sites].flatMap(expressionsAt).flatMap((expression) => order.openPartOf(expression) ?? []);
  if (open.length > 0)
    needs.push(
      need('operands to be evaluated from left to right', program.builder.tables.reporter.locate(narrowed(open[0].at))),
    );
  return needs;
}

function expressionsAt(site: Site): Expression[] {
  const { value, initialiser = [] } = site as { value?: Expression; initialiser?: Initialiser };
  return [value, ...initialiser.map((entry) => entry.value)].filter((each) => each !== undefined);
}
