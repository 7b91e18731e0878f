import type { Location } from '../errors/diagnostics.js';

export interface FrameName {
  readonly name: string;
  readonly location: Location;
}

/** A regular expression over stack frames, top first. `.` is a negated frame without names. */
export type StackPattern =
  | { readonly kind: 'frame'; readonly names: readonly FrameName[]; readonly negated: boolean }
  | { readonly kind: 'sequence' | 'choice'; readonly parts: readonly StackPattern[] }
  | { readonly kind: 'repeat'; readonly operator: '*' | '+' | '?'; readonly body: StackPattern }
  /** Without `most`, any number more. */
  | { readonly kind: 'count'; readonly least: number; readonly most?: number; readonly body: StackPattern };

export function frameNames(pattern: StackPattern): readonly FrameName[] {
  const names: FrameName[] = [];
  const collect = (part: StackPattern): void => {
    if (part.kind === 'frame') for (const name of part.names) names.push(name);
    else if ('body' in part) collect(part.body);
    else for (const inner of part.parts) collect(inner);
  };
  collect(pattern);
  return names;
}
