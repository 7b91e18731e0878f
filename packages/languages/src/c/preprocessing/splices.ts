import { tick } from '@moped/system';

/** Like GCC, this allows blanks between the backslash and the end of the line. */
const SPLICE = /\\[ \t\f\v]*(?:\r\n?|\n)/g;

/** A text without its line splices (translation phase 2), and the way back to the offsets of the original. */
export class SplicedText {
  readonly text: string;
  /** Where in `text` each splice was. */
  private readonly positions: number[] = [];
  /** How many characters the first 0, 1, 2, ... splices had. */
  private readonly removed = [0];
  private passed = 0;

  constructor(original: string) {
    let total = 0;
    const remove = (splice: string, at: number) => {
      tick();
      this.positions.push(at - total);
      total += splice.length;
      this.removed.push(total);
      return '';
    };
    this.text = original.includes('\\') ? original.replace(SPLICE, remove) : original;
  }

  /** Where the character at `position` was. Positions must be asked for in ascending order. */
  offsetOf(position: number): number {
    const { positions } = this;
    while (this.passed < positions.length && positions[this.passed] <= position) this.passed++;
    return position + this.removed[this.passed];
  }
}
