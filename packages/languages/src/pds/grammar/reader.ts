import { type Diagnostics, limitExceeded, pollNow, type SourceText } from '@moped/system';
import type { NameTable } from '../../text/name-table.js';
import { SourceDecoder } from '../../text/source-decoder.js';
import { pdsGrammar, type StatementListener } from './grammar.js';
import { type PlainRule, PlainRuleScanner } from './plain-rules.js';

export interface PdsListener {
  readonly controls: NameTable;
  readonly symbols: NameTable;
  readonly statement: StatementListener;
  /** Stands for `statement` on most plain rules. `rule` is overwritten by the next. */
  plainRule(rule: PlainRule, line: number): void;
}

const [LF, CR] = [10, 13];
/** Past this size, the text for the grammar is cut before the next line that begins a rule. */
const PIECE_BYTES = 1 << 18;
/** The grammar's tokens take some twenty times the space of their text. */
const MAX_PIECE_BYTES = 1 << 25;
/** Enough to tell `weight` from a longer name. */
const LOOKAHEAD_BYTES = 8;
const COMMENTS = /([#%][^\r\n]*)|"[^"\r\n]*"/g;

/** Reads a pushdown system of any size once, front to back, from what `textChunks` gives. */
export function readPds(
  chunks: Iterable<Uint8Array>,
  name: string,
  listener: PdsListener,
  diagnostics: Diagnostics,
): void {
  const reader = new Reader(name, listener, diagnostics);
  for (const chunk of chunks) {
    pollNow();
    reader.append(chunk);
  }
  reader.finish();
}

/**
 * Divides the input by lines between the scanner and the grammar. A piece for the grammar runs up to and including
 * the next plain rule, so that the grammar sees what follows a faulty statement as it would in the whole file.
 */
class Reader {
  private readonly scanner: PlainRuleScanner;
  private readonly decoder: SourceDecoder;
  private bytes = new Uint8Array(1 << 16);
  private length = 0;
  /** The bytes from `piece` up to `at` wait for the grammar. Both are at the start of a line. */
  private piece = 0;
  private pieceLine = 1;
  private at = 0;
  private line = 1;
  /** Scanning starts again when this many bytes are there, so that a long line is not scanned for every chunk. */
  private wanted = 0;

  constructor(
    name: string,
    private readonly listener: PdsListener,
    private readonly diagnostics: Diagnostics,
  ) {
    this.scanner = new PlainRuleScanner(listener.controls, listener.symbols);
    this.decoder = new SourceDecoder(name, diagnostics, COMMENTS);
  }

  append(chunk: Uint8Array): void {
    const { piece } = this;
    const kept = this.length - piece;
    if (kept > MAX_PIECE_BYTES) {
      const location = this.source(piece + 1000).locate({ start: 0, end: 1 });
      throw limitExceeded(
        `more than ${MAX_PIECE_BYTES >> 20} MB follow here without a line that begins a rule`,
        location,
        'put each rule on a line of its own',
      );
    }
    if (piece > 0) this.bytes.copyWithin(0, piece, this.length);
    this.length = kept + chunk.length;
    if (this.length + LOOKAHEAD_BYTES > this.bytes.length) {
      const grown = new Uint8Array(2 * this.length + LOOKAHEAD_BYTES);
      grown.set(this.bytes.subarray(0, kept));
      this.bytes = grown;
    }
    this.bytes.set(chunk, kept);
    this.at -= piece;
    this.piece = 0;
    if (this.length - this.at < this.wanted) return;
    this.scan(false);
    this.wanted = 2 * (this.length - this.at);
  }

  finish(): void {
    this.scan(true);
    this.at = this.length;
    this.parsePiece();
  }

  private scan(isComplete: boolean): void {
    const { scanner, bytes, length } = this;
    bytes[length] = 0;
    scanner.bytes = bytes;
    const horizon = isComplete ? length : length - LOOKAHEAD_BYTES;
    while (this.at < length) {
      // The first rule always goes to the grammar, which can show where the header is wanting.
      if (this.at === this.piece && this.line > 1) this.takePlainRules(horizon);
      const isPlain = scanner.scan(this.at);
      if (isPlain && scanner.nextToken > horizon) return;
      if (isPlain && (scanner.nextToken === length || scanner.isFollowedByStatement())) {
        this.at = scanner.nextLine;
        this.line += scanner.lineEnds;
        this.parsePiece();
      } else {
        if (this.at - this.piece > PIECE_BYTES && scanner.beganRule) this.parsePiece();
        if (!this.skipLine()) return;
      }
    }
  }

  private takePlainRules(horizon: number): void {
    const { scanner, listener } = this;
    let { at, line } = this;
    while (scanner.scan(at) && scanner.nextToken <= horizon && scanner.isFollowedByStatement()) {
      // The first such label goes to the grammar, and so past the decoder.
      if (!scanner.hasUtf8Label() && !this.decoder.hasWarned) break;
      listener.plainRule(scanner.resolve(), line);
      at = scanner.nextLine;
      line += scanner.lineEnds;
    }
    this.at = this.piece = at;
    this.line = this.pieceLine = line;
  }

  /** False if the line may not be whole yet. */
  private skipLine(): boolean {
    const { bytes, length } = this;
    let end = this.at;
    while (end < length && bytes[end] !== LF && bytes[end] !== CR) end++;
    if (end + 1 >= length) return false;
    this.at = end + (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1);
    this.line++;
    return true;
  }

  private parsePiece(): void {
    pdsGrammar().readStatements(this.source(this.at), this.diagnostics, this.listener.statement);
    this.piece = this.at;
    this.pieceLine = this.line;
  }

  private source(end: number): SourceText {
    return this.decoder.decode(this.bytes.subarray(this.piece, end), this.pieceLine);
  }
}
