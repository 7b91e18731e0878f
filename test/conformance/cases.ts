import { readFileSync } from 'node:fs';
import type { ModelSource, Query } from '@moped/checker';

export interface Case {
  readonly source: ModelSource;
  readonly kind: 'reach' | 'ltl' | 'assertions';
  readonly text: string;
  readonly query: Query;
  readonly verdict: string;
  /** The length of a shortest witness, where it is known. */
  readonly shortest?: bigint;
}

export function readModel(folder: URL, name: string): ModelSource {
  return { name, content: readFileSync(new URL(name, folder)) };
}

export function readCases(folder: URL): Case[] {
  const [, ...rows] = readFileSync(new URL('cases.tsv', folder), 'utf8').trimEnd().split(/\r?\n/);
  return rows.map((row) => {
    const [model, kind, text, verdict, shortest] = row.split('\t') as [string, Case['kind'], ...string[]];
    const query = { reach: { target: text }, ltl: { formula: text }, assertions: {} }[kind];
    return {
      source: readModel(folder, model),
      kind,
      text,
      query: { kind, ...query } as Query,
      verdict,
      shortest: shortest ? BigInt(shortest) : undefined,
    };
  });
}

export function conformanceCases(kind: Case['kind']): Case[] {
  return readCases(new URL('.', import.meta.url)).filter((each) => each.kind === kind);
}

/** Describes the cases in which `answer` throws or gives something other than `expected`. */
export function disagreements(
  cases: readonly Case[],
  answer: (each: Case) => unknown,
  expected: (each: Case) => unknown = ({ verdict }) => verdict,
): string[] {
  if (cases.length === 0) throw new Error('there are no cases');
  return cases.flatMap((each) => {
    let given: unknown;
    try {
      given = answer(each);
    } catch (error) {
      given = error;
    }
    return given === expected(each) ? [] : [`${each.source.name} '${each.text}': ${given}, not ${expected(each)}`];
  });
}
