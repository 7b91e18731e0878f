import { type CaveatKind, InputError } from '@moped/checker';
import * as v from 'valibot';
import type { Verdict } from '../fault.js';
import { type CaseResult, isInShard, STATUSES, type Status, type SuiteReport } from './report.js';

// `--merge` and `--baseline` read old reports, so fields may be added but not changed. See docs/suites.md.
const VERSION = 1;

/** One object, in pieces, with a line for each case and each skipped property. */
export function* renderSuiteJson({ selection, shard, cases, skipped = [], notes = [] }: SuiteReport): Iterable<string> {
  yield `{
  "version": ${VERSION},
  "selection": ${JSON.stringify(selection)},
  "shard": ${JSON.stringify(shard)}`;
  yield* renderList('cases', cases);
  if (skipped.length > 0) yield* renderList('skipped', skipped);
  if (notes.length > 0) yield* renderList('notes', notes);
  yield '\n}\n';
}

function* renderList(name: string, items: readonly object[]): Iterable<string> {
  yield `,\n  "${name}": [`;
  for (const [index, item] of items.entries()) yield `${index > 0 ? ',' : ''}\n    ${JSON.stringify(item)}`;
  yield '\n  ]';
}

/** Throws InputError unless the text is a whole report that this version can read. */
export function parseSuiteJson(text: string, name: string): SuiteReport {
  const refusal = (reason: string) => new InputError(`${name} is not a report of moped suite --json: ${reason}`);
  let json: { version?: unknown } | null;
  try {
    json = JSON.parse(text);
  } catch {
    throw refusal('it is not JSON, or it is cut short');
  }
  if (typeof json?.version === 'number' && json.version > VERSION) {
    throw new InputError(`${name} has version ${json.version}, but this moped reads only version ${VERSION}`);
  }
  const parsed = v.safeParse(reportSchema(), json, { abortEarly: true });
  if (!parsed.success) throw refusal(`${v.getDotPath(parsed.issues[0]) ?? 'its content'} is missing or wrong`);
  if (!holdsItsShard(parsed.output)) throw refusal('its cases are not those of its shard');
  return parsed.output;
}

function holdsItsShard({ selection, shard, cases }: SuiteReport): boolean {
  const share = Math.max(0, Math.ceil((selection.cases - shard.index + 1) / shard.count));
  const isInPlace = ({ number }: CaseResult, at: number) =>
    isInShard(number, shard) && number <= selection.cases && number > (cases[at - 1]?.number ?? 0);
  return shard.index <= shard.count && cases.length === share && cases.every(isInPlace);
}

function reportSchema() {
  const amount = v.pipe(v.number(), v.finite(), v.minValue(0));
  const ordinal = v.pipe(v.number(), v.safeInteger(), v.minValue(1));
  const verdict = v.optional(
    v.custom<Verdict>((text) => typeof text === 'string' && /^(YES|NO|unbounded|\d+)$/.test(text)),
  );
  const place = { file: v.string(), line: amount };
  const location = v.optional(
    v.object({ ...place, column: amount, length: amount, excerpt: v.string(), excerptColumn: amount }),
  );
  const diagnostic = v.object({
    severity: v.picklist(['error', 'warning', 'note']),
    message: v.string(),
    hint: v.optional(v.string()),
    location,
  });
  // A later version may know more kinds.
  const kind = v.custom<CaveatKind>((name) => typeof name === 'string');
  const caveat = v.object({ kind, message: v.string(), hint: v.string(), location });
  const result = v.object({
    number: ordinal,
    model: v.string(),
    arguments: v.string(),
    expected: verdict,
    origin: v.optional(v.object(place)),
    status: v.picklist(Object.keys(STATUSES) as Status[]),
    verdict,
    seconds: v.optional(amount),
    statistics: v.optional(v.object({ rules: amount, globalBits: amount, localBits: amount, peakBddNodes: amount })),
    diagnostics: v.array(diagnostic),
    caveats: v.optional(v.array(caveat)),
    trace: v.optional(v.string()),
  });
  const skipped = v.object({
    number: ordinal,
    model: v.string(),
    property: v.string(),
    reason: v.string(),
    origin: v.optional(v.object(place)),
  });
  return v.object({
    version: v.literal(VERSION),
    selection: v.object({ cases: v.pipe(amount, v.safeInteger()), digest: v.string() }),
    shard: v.object({ index: ordinal, count: ordinal }),
    cases: v.array(result),
    skipped: v.optional(v.array(skipped)),
    notes: v.optional(v.array(diagnostic)),
  });
}
