/** A model and the question about it: all that a link carries and a reload keeps. */
export interface Workspace extends ModelFile, QuestionFields {}

export interface ModelFile {
  readonly name: string;
  /** Its text. */
  readonly model: string;
}

export interface QuestionFields {
  /** A key of `KINDS`. */
  readonly kind: string;
  /** The target or the formula. */
  readonly query: string;
  /** A never claim or a HOA automaton. */
  readonly automaton: string;
  /** As on the command line. */
  readonly options: string;
}

export const BLANK: Workspace = { name: 'model', model: '', kind: 'reach', query: '', automaton: '', options: '' };

const FIELDS = Object.keys(BLANK) as (keyof Workspace)[];

/** In the form of a URL's query. */
export function encode(workspace: Workspace): string {
  return String(new URLSearchParams(FIELDS.map((field) => [field, workspace[field]])));
}

export function decode(text: string): Workspace | undefined {
  const given = new URLSearchParams(text);
  if (!given.has('model')) return undefined;
  return { ...BLANK, ...Object.fromEntries(FIELDS.map((field) => [field, given.get(field) ?? BLANK[field]])) };
}

export function isSameQuestion(a: QuestionFields, b: QuestionFields): boolean {
  return a.kind === b.kind && a.query === b.query && a.automaton === b.automaton && a.options === b.options;
}

export const questionOf = ({ kind, query, automaton, options }: QuestionFields) => ({
  kind,
  query,
  automaton,
  options,
});

/** For a C file without `main`. */
export function startingIn(workspace: Workspace, entry: string): Workspace {
  return { ...workspace, options: `${workspace.options} --entry ${entry}` };
}
