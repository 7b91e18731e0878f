import { limitExceeded, type RuleInfo } from '@moped/system';
import { decodeBytes } from '../../text/decode.js';

const PAGE_BITS = 18;
const PAGE_BYTES = 1 << PAGE_BITS;
const MAX_PAGES = 1 << (31 - PAGE_BITS);
/** Three numbers of up to 53 bits, seven bits to a byte. */
const MAX_HEADER_BYTES = 24;
const HUGE = 2 ** 51;
const NO_BYTES = new Uint8Array();

/**
 * The line, weight and label of each rule, packed into pages of bytes that never move. A record is three
 * variable-length numbers (line; the weight's code, or 0 for a huge one; label length plus 1, or 0) and the label.
 */
export class Annotations {
  private readonly pages: Uint8Array[] = [];
  private page = new Uint8Array();
  /** The next byte to write in `page`. */
  private used = 0;
  /** The next byte to read in the page of the record being read. */
  private cursor = 0;
  private readonly encoder = new TextEncoder();
  private readonly hugeWeights = new Map<number, bigint>();
  private readonly latest = { line: 0, weight: 0, record: 0 };

  /** Returns the record's handle. */
  add(line: number, weight: bigint, label: string | undefined): number {
    const bytes = this.encoder.encode(label);
    const isHuge = weight >= HUGE || weight <= -HUGE;
    const record = this.addBytes(
      line,
      isHuge ? HUGE : Number(weight),
      bytes,
      label === undefined ? -1 : 0,
      bytes.length,
    );
    if (isHuge) this.hugeWeights.set(record, weight);
    return record;
  }

  /** Rules that follow each other on one line, with one weight, share a record. */
  addUnlabelled(line: number, given: number | bigint): number {
    const { latest } = this;
    const weight = Number(given);
    if (Math.abs(weight) >= HUGE) return this.add(line, BigInt(given), undefined);
    if (line !== latest.line || weight !== latest.weight) {
      latest.line = line;
      latest.weight = weight;
      latest.record = this.addBytes(line, weight, NO_BYTES, -1, -1);
    }
    return latest.record;
  }

  /** `labelStart` is -1 for no label. */
  addBytes(line: number, weight: number, source: Uint8Array, labelStart: number, labelEnd: number): number {
    const length = labelStart < 0 ? 0 : labelEnd - labelStart;
    if (this.used + MAX_HEADER_BYTES + length > Math.min(PAGE_BYTES, this.page.length)) this.addPage(length);
    const record = ((this.pages.length - 1) << PAGE_BITS) | this.used;
    this.write(line);
    this.write(weight === HUGE ? 0 : weight < 0 ? -2 * weight : 2 * weight + 1);
    this.write(labelStart < 0 ? 0 : length + 1);
    const { page, used } = this;
    for (let i = 0; i < length; i++) page[used + i] = source[labelStart + i];
    this.used = used + length;
    return record;
  }

  describe(record: number): RuleInfo {
    const page = this.open(record);
    const line = this.read(page);
    this.read(page);
    const length = this.read(page) - 1;
    return length < 0 ? { line } : { line, label: decodeBytes(page.subarray(this.cursor, this.cursor + length)) };
  }

  weight(record: number): bigint {
    const page = this.open(record);
    this.read(page);
    const code = this.read(page);
    const weight = code % 2 === 0 ? -code / 2 : (code - 1) / 2;
    return weight === 1 ? 1n : (this.hugeWeights.get(record) ?? BigInt(weight));
  }

  private addPage(labelLength: number): void {
    if (this.pages.length === MAX_PAGES) throw limitExceeded('the labels of the rules take more than 2 GB');
    this.page = new Uint8Array(Math.max(PAGE_BYTES, MAX_HEADER_BYTES + labelLength));
    this.pages.push(this.page);
    this.used = 0;
  }

  private write(number: number): void {
    let rest = number;
    for (; rest >= 128; rest = Math.floor(rest / 128)) this.page[this.used++] = 128 | rest;
    this.page[this.used++] = rest;
  }

  private open(record: number): Uint8Array {
    this.cursor = record & (PAGE_BYTES - 1);
    return this.pages[record >> PAGE_BITS];
  }

  private read(page: Uint8Array): number {
    for (let number = 0, scale = 1; ; scale *= 128) {
      const byte = page[this.cursor++];
      number += (byte & 127) * scale;
      if (byte < 128) return number;
    }
  }
}
