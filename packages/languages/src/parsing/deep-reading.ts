import { Diagnostics } from '@moped/system';

/** So many levels are read by recursion. Chevrotain takes some twenty calls for each. */
export const LEVELS_AT_ONCE = 16;

/** What a parser lets a `DeepReading` do. */
export interface Rewindable {
  position(): number;
  /** Goes back, or forward to where it has been, with so many constructs open. */
  resume(position: number, depth: number, diagnostics: Diagnostics): void;
}

/** A construct whose reading has been put off. It is thrown to where the reading began. */
class Piece {
  restarts = 0;

  constructor(
    readonly start: number,
    readonly depth: number,
    readonly read: () => unknown,
  ) {}
}

/**
 * Reads a deeply nested construct with a shallow call stack, such as a browser gives to a worker. A part that lies too
 * deep is read by itself first. What encloses it is then begun again, and skips it, as a packrat parser would.
 */
export class DeepReading {
  private readonly finished = new Map<number, { value: unknown; end: number }>();
  private deepest = 0;
  private found = new Diagnostics();

  constructor(
    private readonly parser: Rewindable,
    private readonly diagnostics: Diagnostics,
  ) {}

  outermost<T>(depth: number, read: () => T): T {
    const pending = [new Piece(this.parser.position(), depth, read)];
    for (;;) {
      const piece = pending[pending.length - 1];
      const outcome = this.attempt(piece);
      if (outcome instanceof Piece) pending.push(outcome);
      else if (pending.length === 1) return outcome as T;
      else {
        this.finished.set(piece.start, { value: outcome, end: this.parser.position() });
        pending.pop();
      }
    }
  }

  /** A construct within the outermost. */
  inner<T>(depth: number, read: () => T): T {
    const start = this.parser.position();
    const known = this.finished.get(start);
    if (known) this.parser.resume(known.end, depth, this.found);
    else if (depth > this.deepest) throw new Piece(start, depth, read);
    return known ? (known.value as T) : read();
  }

  /** The piece's value, or a part of it that must be read first. */
  private attempt(piece: Piece): unknown {
    // Each restart goes a level further, or else a long row of parentheses at the last level would cause one each.
    this.deepest = piece.depth + LEVELS_AT_ONCE + Math.min(piece.restarts++, LEVELS_AT_ONCE);
    this.found = new Diagnostics();
    this.parser.resume(piece.start, piece.depth, this.found);
    try {
      return piece.read();
    } catch (error) {
      if (!(error instanceof Piece)) throw error;
      // The next attempt finds the same mistakes again.
      this.found = new Diagnostics();
      return error;
    } finally {
      for (const { severity, message, location, hint } of this.found.items)
        this.diagnostics[severity](message, location, hint);
    }
  }
}
