/** Where in an input something stands. Lines and columns count from 1. */
export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** How many characters are meant. */
  readonly length: number;
  /** The line itself; of a very long one, the part that starts at `excerptColumn`. */
  readonly excerpt: string;
  readonly excerptColumn: number;
}

export interface Diagnostic {
  readonly severity: 'error' | 'warning' | 'note';
  readonly message: string;
  /** The likely fix. */
  readonly hint?: string;
  readonly location?: Location;
}

/** An error that carries its explanation as data. */
export class DiagnosedError extends Error {
  readonly diagnostics: readonly Diagnostic[];

  constructor(cause: string | readonly Diagnostic[]) {
    const diagnostics = typeof cause === 'string' ? [{ severity: 'error', message: cause } as const] : cause;
    super(summarise(diagnostics.find(({ severity }) => severity === 'error') ?? diagnostics[0]));
    this.diagnostics = diagnostics;
  }
}

function summarise({ message, location }: Diagnostic): string {
  return location ? `${location.file}:${location.line}:${location.column}: ${message}` : message;
}

/** The model, the query or an option is wrong. */
export class InputError extends DiagnosedError {
  override readonly name = 'InputError';
}

/** The checker contradicted itself. It gives no verdict then. */
export class InternalError extends DiagnosedError {
  override readonly name = 'InternalError';
}

const MAX_PER_SEVERITY = 20;

/** Collects diagnostics, so that one run reports several. */
export class Diagnostics {
  readonly items: Diagnostic[] = [];
  private errors = 0;
  private warnings = 0;

  get hasErrors(): boolean {
    return this.errors > 0;
  }

  /** Records an error, and throws once there are too many to be of use. */
  error(message: string, location?: Location, hint?: string): void {
    this.items.push(diagnostic('error', message, location, hint));
    if (++this.errors >= MAX_PER_SEVERITY) this.throwErrors();
  }

  warning(message: string, location?: Location, hint?: string): void {
    if (this.warnings++ < MAX_PER_SEVERITY) this.items.push(diagnostic('warning', message, location, hint));
  }

  /** For a habit that may fill a whole file: the same message about the same file is not repeated. */
  warningOnce(message: string, location: Location, hint: string): void {
    const isSaid = this.items.some((item) => item.message === message && item.location?.file === location.file);
    if (!isSaid) this.warning(message, location, hint);
  }

  note(message: string, location?: Location, hint?: string): void {
    this.items.push(diagnostic('note', message, location, hint));
  }

  /** Records an error after which nothing more can be said. */
  fail(message: string, location?: Location, hint?: string): never {
    this.items.push(diagnostic('error', message, location, hint));
    throw new InputError(this.items);
  }

  throwErrors(): void {
    if (this.hasErrors) throw new InputError(this.items);
  }
}

export function diagnostic(
  severity: Diagnostic['severity'],
  message: string,
  location?: Location,
  hint?: string,
): Diagnostic {
  return { severity, message, ...(hint && { hint }), ...(location && { location }) };
}

export function inputError(message: string, hint?: string): InputError {
  return new InputError([{ severity: 'error', message, hint }]);
}
