import type { Statement } from './tree.js';

/** Why a statement cannot stand where it does. */
export interface Objection {
  readonly expected: string;
  readonly reason: string;
}

type Part = 'if' | 'else' | 'while';

/**
 * Checks that the parts of compound statements nest as
 * `if … (elsif …)* (else …)? fi` and `while … od`.
 */
export class Nesting {
  /** For each open statement, the part that is being read and where the statement starts. */
  private readonly parts: Part[] = [];
  private readonly starts: number[] = [];

  constructor(private readonly lineOf: (offset: number) => number) {}

  get depth(): number {
    return this.parts.length;
  }

  accept(kind: Statement['kind'], start: number): Objection | undefined {
    const { parts, starts } = this;
    if (kind === 'if' || kind === 'while') {
      parts.push(kind);
      starts.push(start);
      return undefined;
    }
    if (parts.length === 0)
      return { expected: 'a statement', reason: `no '${kind === 'od' ? 'while' : 'if'}' is open here` };
    const part = parts[parts.length - 1];
    const fits = kind === 'od' ? part === 'while' : part === 'if' || (part === 'else' && kind === 'fi');
    const objection = fits ? undefined : this.unclosed();
    if (kind === 'else') parts[parts.length - 1] = kind;
    else if (kind !== 'elsif') {
      parts.pop();
      starts.pop();
    }
    return objection;
  }

  /** At the end of a procedure. */
  finish(): Objection | undefined {
    if (this.parts.length === 0) return undefined;
    const objection = this.unclosed();
    this.parts.length = this.starts.length = 0;
    return objection;
  }

  private unclosed(): Objection {
    const isLoop = this.parts.at(-1) === 'while';
    const line = this.lineOf(this.starts.at(-1) as number);
    return {
      expected: isLoop ? "'od'" : "'fi'",
      reason: `the '${isLoop ? 'while' : 'if'}' on line ${line} is still open`,
    };
  }
}
