import { pollNow } from '@moped/system';
import { suggest } from '../../text/suggestions.js';
import type * as bp from '../grammar/tree.js';
import type { Namespace } from '../typing/namespace.js';
import type { Pitfall } from './pitfall.js';
import { commandOf, formulasIn, namesIn } from './uses.js';

/** So many pairs of names are compared in a few milliseconds. */
const MOST_COMPARISONS = 2000;

/** The first assignment to each of a procedure's locals that is neither declared nor read. */
export interface UnreadLocals {
  readonly locals: readonly bp.Identifier[];
  readonly names: Namespace;
}

/** Those of the locals that no statement reads, in its own thread or as `l$`. */
export function unreadAmong(
  locals: readonly bp.Identifier[],
  body: readonly bp.Statement[],
  names: Namespace,
): bp.Identifier[] {
  if (locals.length === 0) return [];
  const read = new Set(namesIn(body.flatMap(formulasIn)).map(({ name }) => name));
  return locals.filter(({ name }) => !read.has(name) && (!read.has(`${name}$`) || names.has(`${name}$`)));
}

/** Assigning to a misspelt name declares it. One that resembles a known name, as no single letter does, goes first. */
export function misspeltTarget(unread: readonly UnreadLocals[]): Pitfall | undefined {
  const pitfallAt = (at: bp.Identifier, hint: string) => ({
    at,
    message: `'${at.name}' is assigned, but undeclared and never read`,
    hint,
  });
  let comparisons = 0;
  for (const { locals, names } of unread) {
    if (comparisons > MOST_COMPARISONS) break;
    const own = new Set(locals.map(({ name }) => name));
    const known = names.all.filter((name) => !own.has(name));
    for (const at of locals) {
      const spelling = comparisons > MOST_COMPARISONS || at.name.length === 1 ? undefined : suggest(at.name, known);
      if (spelling) return pitfallAt(at, spelling);
      comparisons += known.length;
    }
  }
  const first = unread.at(0)?.locals[0];
  return first && pitfallAt(first, "declare it, or assign to '_' to discard the value");
}

type Stale = ReadonlyMap<string, bp.Identifier>;

/** A `decl` in a loop looks like a fresh variable in each round. That matters where it is read before it is assigned. */
export function staleDeclaration(body: readonly bp.Statement[]): Pitfall | undefined {
  const firstLoop = body.findIndex(({ kind }) => kind === 'while' || kind === 'label');
  if (firstLoop < 0 || body.findLastIndex((statement) => bareTargets(statement).length > 0) < firstLoop)
    return undefined;
  const loopEnds = loopEndsOf(body);
  /** For each open `if` or `while`, what is stale at its test, and after its finished branches. */
  const open: { atTest: Stale; atExits: Stale }[] = [];
  let stale = new Map<string, bp.Identifier>();
  let inLoopUntil = -1;
  for (const [index, statement] of body.entries()) {
    const { kind } = statement;
    if (stale.size > 0) pollNow();
    inLoopUntil = Math.max(inLoopUntil, loopEnds.get(index) ?? -1);
    if (kind === 'elsif' || kind === 'else' || kind === 'fi' || kind === 'od') {
      const { atTest, atExits } = open.pop() as (typeof open)[number];
      const exits = new Map([...atExits, ...stale]);
      const goesOn = kind === 'elsif' || kind === 'else';
      stale = new Map(goesOn ? atTest : [...atTest, ...exits]);
      if (goesOn) open.push({ atTest: kind === 'else' ? new Map() : atTest, atExits: exits });
    } else if (kind === 'if' || kind === 'while') open.push({ atTest: new Map(stale), atExits: new Map() });
    const read =
      stale.size > 0 ? namesIn(formulasIn(statement)).find((use) => stale.has(use.name) && !use.isPrimed) : undefined;
    if (read)
      return {
        at: stale.get(read.name) as bp.Identifier,
        message: `a 'decl' without a value does nothing in a loop: '${read.name}' keeps its value from the last round`,
        hint: `add 'dead ${read.name};' to make it arbitrary in each round`,
      };
    const command = commandOf(statement);
    if (command?.kind === 'return') stale.clear();
    if (command && 'targets' in command) for (const { name } of command.targets) stale.delete(name);
    if (index < inLoopUntil) for (const target of bareTargets(statement)) stale.set(target.name, target);
  }
  return undefined;
}

function bareTargets(statement: bp.Statement): readonly bp.Identifier[] {
  const command = statement.kind === 'simple' ? statement.command : undefined;
  return command?.kind === 'decl' && !command.initialiser ? command.targets : [];
}

/** By the index of a `while` or a label, that of the last statement that leads back to it. */
function loopEndsOf(body: readonly bp.Statement[]): Map<number, number> {
  const ends = new Map<number, number>();
  const labels = new Map<string, number>();
  const whiles: number[] = [];
  for (const [index, statement] of body.entries()) {
    if (statement.kind === 'while') whiles.push(index);
    else if (statement.kind === 'od') ends.set(whiles.pop() as number, index);
    else if (statement.kind === 'label') labels.set(statement.name, index);
    else if (statement.kind === 'simple' && statement.command.kind === 'goto')
      for (const { name } of statement.command.labels) ends.set(labels.get(name) ?? index, index);
  }
  return ends;
}
