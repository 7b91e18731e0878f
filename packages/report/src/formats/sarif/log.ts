import type { Caveat, Diagnostic, Location } from '@moped/checker';

const SCHEMA = 'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json';

export interface Rule {
  readonly title: string;
  readonly description: string;
  readonly help: string;
}

/** A file of the user's, by the name that messages give it and as a URI reference. */
export interface Artifact {
  readonly name: string;
  readonly uri: string;
  /** The URI of a file that it includes. Undefined for any other name. */
  uriOfIncluded?(name: string): string | undefined;
}

/** A SARIF 2.1.0 log with one run, of which `parts` are all but the tool. */
export function renderLog(toolVersion: string, rules: Readonly<Record<string, Rule>>, parts: object): string {
  const described = Object.entries(rules).map(([id, { title, description, help }]) => ({
    id,
    shortDescription: message(title),
    fullDescription: message(description),
    help: message(help),
  }));
  const run = {
    tool: { driver: { name: 'moped', version: toolVersion, rules: described } },
    columnKind: 'utf16CodeUnits',
    ...parts,
  };
  return `${JSON.stringify({ $schema: SCHEMA, version: '2.1.0', runs: [run] }, undefined, 2)}\n`;
}

export const CAVEAT_RULE: Rule = {
  title: 'The answer has a caveat',
  description: 'The answer says that nothing bad happens, but it did not cover everything that it seems to.',
  help: 'The message says what was left out, and what to do about it.',
};

/** As a result, and just as well as a notification. */
export function caveatEntry({ kind, message: text, hint, location }: Caveat, level: string, model: Artifact) {
  return {
    level,
    message: message(`${text} (${hint})`),
    locations: [placeIn(model, location)],
    properties: { caveat: kind },
  };
}

/** A location outside the model, such as one in the formula, gives the model's first line. */
export function placeIn(model: Artifact, location: Location | undefined) {
  const uri = location && (location.file === model.name ? model.uri : model.uriOfIncluded?.(location.file));
  return { physicalLocation: uri ? place(uri, location.line, location.column) : place(model.uri, 1) };
}

/** Of a place in the model. A step that names no file is in the model's own. */
export function uriIn(model: Artifact, file = model.name): string {
  return (file !== model.name && model.uriOfIncluded?.(file)) || model.uri;
}

export function place(uri: string, startLine: number | undefined, startColumn?: number) {
  return { artifactLocation: { uri }, region: startLine ? { startLine, startColumn } : undefined };
}

export function notification({ severity, message: text, location }: Diagnostic) {
  const where = location ? `${location.file}:${location.line}:${location.column}: ` : '';
  return { level: severity, message: message(where + text) };
}

/** In a SARIF message, single braces would mark a placeholder. */
export function message(text: string) {
  return { text: text.replace(/[{}]/g, '$&$&') };
}
