import { type Diagnostics, frameNames, InputError, type Model, type SourceText } from '@moped/system';
import type { LoweringContext } from '../context.js';
import { ProgramBuilder } from '../program/program.js';
import { counted, type Reporter } from '../program/reporter.js';
import { suggest } from '../text/suggestions.js';
import { conditionReader } from './conditions.js';
import { Definitions } from './definitions.js';
import { parseProgram } from './parser.js';
import { warnOf } from './pitfalls/pitfall.js';
import { ThreadPitfalls } from './pitfalls/threads.js';
import { SkimmedBodies } from './skimming/skimmed-bodies.js';
import { threadingOf } from './threads.js';
import { Declarations } from './typing/declarations.js';
import { type Globals, Namespace } from './typing/namespace.js';
import { Signatures } from './typing/signatures.js';
import { StatementTyper } from './typing/statements.js';
import { WORDING } from './wording.js';

/** Reads a Boolean Program in phases: its definitions, the signatures of its procedures, and then their bodies. */
export function lowerProgram(source: SourceText, context: LoweringContext, { skims = true } = {}): Model {
  const { diagnostics } = context;
  const program = new ProgramBuilder(source, context, WORDING);
  const { flow, tables, names } = program;
  const definitions = new Definitions(program, context.defines);
  parseProgram(source, definitions, diagnostics, skims);
  const { globals, isWhole, pitfalls } = definitions;
  addProcedures(program, definitions);

  const { symbols } = flow;
  if (isWhole) program.link();
  const threads = isWhole ? threadingOf(flow, context.asThreads) : undefined;
  const main = threads ? symbols.procedureOf(threads.init ?? threads.entries[0]) : symbols.proceduresByName.get('main');
  warnOf(pitfalls.all(), tables.reporter);
  reportOverwritten(globals, threads?.init !== undefined);
  if (isWhole && !main) reportMissingMain(symbols.proceduresByName.keys(), tables.reporter);
  if (isWhole && definitions.hasAllLabels)
    for (const { pattern } of program.statements.checkpoints.keys())
      if (pattern.kind !== 'automaton')
        for (const { name, location } of frameNames(pattern)) names.frames(name, location, diagnostics);
  if (!main || diagnostics.hasErrors) throw inSourceOrder(diagnostics);
  for (const name of context.defines.keys())
    if (!globals.constants.has(name))
      diagnostics.warning(`-D${name} has no effect: the program has no 'define ${name}'`);

  const model = program.model(main, threads, conditionReader(globals));
  if (threads)
    warnOf(new ThreadPitfalls(model.system, threads, symbols, pitfalls.globalArguments).all(), tables.reporter);
  return model;
}

function addProcedures(program: ProgramBuilder, { procedures, globals, pitfalls, isWhole }: Definitions): void {
  const signatures = new Signatures(procedures, globals, isWhole);
  let skimmed: SkimmedBodies | undefined;
  for (const [at, syntax] of procedures.entries()) {
    const signature = signatures.all[at];
    if ('lexer' in syntax) {
      skimmed ??= new SkimmedBodies(syntax.lexer, program.flow, globals, signatures);
      pitfalls.addUnread(syntax.unread, skimmed.add(syntax, signature));
      continue;
    }
    const declarations = new Declarations(syntax, signature, globals);
    const names = new Namespace(globals, declarations.locals);
    pitfalls.visitBody(syntax.body ?? [], names, declarations.undeclared);
    const typer = new StatementTyper(names, signatures, signature.results);
    program.statements.addProcedure(typer.procedure(syntax, signature, declarations));
  }
}

function reportOverwritten({ overwritten, reporter }: Globals, isAllowed: boolean): void {
  const others = overwritten.length > 1 ? `, here and in ${counted(overwritten.length - 1, 'other place')}` : '';
  for (const at of isAllowed ? overwritten.slice(0, 1) : overwritten) {
    const message = `'${at.name}' is assigned twice in one statement`;
    if (isAllowed) reporter.warnOnce(at, message, `the last value counts${others}`);
    else reporter.error(at, message, 'remove one');
  }
}

function reportMissingMain(procedures: Iterable<string>, reporter: Reporter): void {
  const [similar] = [...procedures].filter((name) => suggest(name, ['main']));
  const hint = similar ? `should '${similar}' be called 'main'?` : "add 'void main() begin … end'";
  reporter.error({ start: 0, end: 0 }, "there is no procedure 'main', where the program starts", hint);
}

function inSourceOrder({ items }: Diagnostics): InputError {
  return new InputError(
    items.toSorted(
      ({ location: a }, { location: b }) => (a?.line ?? 0) - (b?.line ?? 0) || (a?.column ?? 0) - (b?.column ?? 0),
    ),
  );
}
