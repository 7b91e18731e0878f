const SLOT_BITS = 14;
const QUOTES = 0x22222222;

/** The bytes of a word up to its first quote, as a mask; 0 if it has none. */
function maskToQuote(word: number): number {
  const other = word ^ QUOTES;
  const quotes = (other - 0x01010101) & ~other & 0x80808080;
  return quotes === 0 ? 0 : quotes ^ (quotes - 1);
}

/** Remembers names of up to seven bytes by the two words that hold them and their closing quote. It may forget any. */
export class ShortNames {
  /** Of the name last looked at, with its quote; 0 if it is not short. */
  length = 0;
  private low = 0;
  private high = 0;
  private slot = 0;
  /** Both words and a number, in rows of four. */
  private readonly slots = new Int32Array(4 << SLOT_BITS);

  /** The number of the name that begins there, or -1. Eight bytes must be left. */
  find(view: DataView, start: number): number {
    let low = view.getInt32(start, true);
    let high = view.getInt32(start + 4, true);
    const lowMask = maskToQuote(low);
    const mask = lowMask === 0 ? maskToQuote(high) : lowMask;
    if (lowMask !== 0) low &= mask;
    high = lowMask === 0 ? high & mask : 0;
    const slot = (Math.imul(Math.imul(low, 0x85ebca6b) + high, 0x9e3779b1) >>> (32 - SLOT_BITS)) << 2;
    this.length = mask === 0 ? 0 : (lowMask === 0 ? 8 : 4) - (Math.clz32(mask) >> 3);
    if (mask !== 0 && this.slots[slot] === low && this.slots[slot + 1] === high) return this.slots[slot + 2] - 1;
    this.low = low;
    this.high = high;
    this.slot = slot;
    return -1;
  }

  /** For the name that was just not found. */
  remember(number: number): void {
    if (this.length === 0) return;
    this.slots[this.slot] = this.low;
    this.slots[this.slot + 1] = this.high;
    this.slots[this.slot + 2] = number + 1;
  }
}
