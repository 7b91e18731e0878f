import type { Random } from './random.js';

/** The text of a model, and the line on which each of its parts was printed. */
export class Listing {
  private readonly rows: string[] = [];
  private readonly lines = new Map<object, number>();
  private readonly lineEnd: string;
  private readonly finalLineEnd: boolean;

  constructor(
    private readonly spelling: Random,
    private readonly comments: readonly string[],
  ) {
    this.lineEnd = spelling.pick(['\n', '\n', '\n', '\n', '\r\n', '\r']);
    this.finalLineEnd = !spelling.chance(0.2);
  }

  add(row: string, part?: object): void {
    if (this.spelling.chance(0.02)) this.rows.push('');
    this.rows.push(this.spelling.chance(0.03) ? `${row} ${this.spelling.pick(this.comments)}` : row);
    if (part) this.lines.set(part, this.rows.length);
  }

  lineOf(part: object): number {
    return this.lines.get(part);
  }

  get text(): string {
    return this.rows.join(this.lineEnd) + (this.finalLineEnd ? this.lineEnd : '');
  }
}
