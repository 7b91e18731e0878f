import { type Diagnostics, LIMITS, type Model } from '@moped/system';
import type { LoweringContext } from '../context.js';
import type { LoweredProcedure } from '../program/lowering/symbols.js';
import { ProgramBuilder } from '../program/program.js';
import { SourceDecoder } from '../text/source-decoder.js';
import { conditionReader } from './conditions.js';
import { entryOf, warnOfPointerArguments } from './entry.js';
import { harnessOf } from './evidence/harness.js';
import { Spelling } from './evidence/spelling.js';
import { INPUT, isFailure, OUTPUT } from './library/builtins.js';
import { Linker } from './library/linker.js';
import type { Analysed } from './lowering/program.js';
import { UnitLowering } from './lowering/unit.js';
import { PointsTo } from './memory/points-to.js';
import { narrowed } from './preprocessing/files.js';
import { C_COMMENTS } from './preprocessing/includes.js';
import type { Place } from './preprocessing/tokens.js';
import { TranslationUnit } from './translation-unit.js';
import type { Definition } from './typing/tree.js';
import { sizeOf } from './typing/types.js';
import { WORDING } from './wording.js';

/** The first number of copies that is tried. Each makes the diagrams wider. */
const FEWEST_INSTANCES = 2;
const INPUTS_NAMED = 20;

/** Reads C in phases: the translation unit, what its pointers may point to, and then its steps. */
export function lowerC(chunks: Iterable<Uint8Array>, name: string, context: LoweringContext): Model {
  const { diagnostics, c = {}, mentioned = new Set(), hasOwnStart, asThreads = false } = context;
  const unit = new TranslationUnit(new SourceDecoder(name, diagnostics, C_COMMENTS).read(chunks), context);
  const { model, files, typer } = unit;
  const linker = new Linker(model, mentioned, (name, text) => unit.compile(name, text));
  const entry = entryOf(unit, linker, c.entry, diagnostics);
  warnOfDataModel(unit, diagnostics);
  if (hasOwnStart) warnOfPointerArguments(entry, unit, diagnostics);
  const own = [...typer.functions].map(({ definition }) => definition as Definition);
  // From a foreign start, any function may be running.
  const pointsTo = new PointsTo(model, linker, hasOwnStart ? [entry] : [entry, ...own]);
  const named = [...mentioned].flatMap((word) => typer.declarations.linked.get(word) ?? []);
  for (const object of named) if (object.type.kind === 'function') linker.calleeOf(object);
  // Headers are full of inline functions that nothing calls, and those are not dead code of the user's.
  const listed = own.filter((each) => !each.isInline || pointsTo.calls.has(each) || mentioned.has(each.name));
  const textOf = (at: Place) => WORDING.oneLine(files.source().text.slice(narrowed(at).start, narrowed(at).end));
  const analysed = { model, linker, pointsTo, entry, wraps: c.wrap ?? false, seeksDeadlock: asThreads, textOf };
  warnOfInputs(unit, analysed, diagnostics);
  const definitions = [...listed, ...new Set(linker.supplied.values())];
  return modelOf(
    unit,
    analysed,
    definitions,
    context,
    c.instances ?? Math.max(FEWEST_INSTANCES, pointsTo.creations.size),
  );
}

function modelOf(
  unit: TranslationUnit,
  analysed: Analysed,
  definitions: readonly Definition[],
  context: LoweringContext,
  instances: number,
): Model {
  const source = unit.files.source();
  const builder = new ProgramBuilder(source, context, WORDING);
  const program = new UnitLowering(analysed, builder, instances);
  for (const definition of definitions) program.add(definition);
  builder.link();
  const start = program.startCondition();
  program.storage.isSealed = true;
  const main = program.procedures.get(analysed.entry) as LoweredProcedure;
  const model = builder.model(main, program.threading(), conditionReader(unit, program), start);
  const { volatileAccess, conditionWait } = program;
  const texts = unit.files.texts();
  const canWiden = instances < LIMITS.instances;
  return {
    ...model,
    text: texts.get(source.name) ?? '',
    files: texts,
    spelling: new Spelling(program),
    harness: (run) => harnessOf(program, unit, model, run),
    volatileAccess: volatileAccess && source.locate(narrowed(volatileAccess)),
    conditionWait: conditionWait && source.locate(narrowed(conditionWait)),
    instances,
    widened: canWiden
      ? () => modelOf(unit, analysed, definitions, context, Math.min(2 * instances, LIMITS.instances))
      : undefined,
  };
}

/** A preprocessed file says by its `size_t` which machine it was meant for. */
function warnOfDataModel({ typer, model }: TranslationUnit, diagnostics: Diagnostics): void {
  const binding = typer.scopes.lookUp('size_t');
  if (binding?.kind !== 'typedef' || sizeOf(binding.type) === model.word) return;
  const other = model.name === 'LP64' ? 'ILP32' : 'LP64';
  diagnostics.warning(
    `the program's 'size_t' does not have the size of a pointer under ${model.name}`,
    undefined,
    `if it was preprocessed for another machine, try --data-model ${other}`,
  );
}

function warnOfInputs({ files }: TranslationUnit, { linker, pointsTo }: Analysed, diagnostics: Diagnostics): void {
  const inputs = [...linker.supplied]
    .flatMap(([{ neverReturns }, each]) => (neverReturns ? [] : each))
    .filter(
      (each) =>
        each.origin === 'input' &&
        pointsTo.calls.has(each) &&
        !INPUT.test(each.name) &&
        !OUTPUT.test(each.name) &&
        !isFailure(each.name),
    );
  if (inputs.length === 0) return;
  const more = inputs.length > INPUTS_NAMED ? ` and ${inputs.length - INPUTS_NAMED} more` : '';
  const list =
    inputs
      .slice(0, INPUTS_NAMED)
      .map(({ name }) => `'${name}'`)
      .join(', ') + more;
  const message =
    inputs.length > 1
      ? `${list} have no body, so they return any value and change nothing`
      : `${list} has no body, so it returns any value and changes nothing`;
  diagnostics.warning(
    message,
    files.source().locate(narrowed(inputs[0].start.at)),
    'if that is not meant, #include the file with the definition',
  );
}
