import { cached, type Meter, NONE } from '@moped/system';
import type { Program } from '../program/program.js';
import { Usage } from '../program/usage.js';
import type { Question } from '../question.js';
import type { Local } from './locals.js';
import { Merger } from './merging.js';
import { Packing } from './packing.js';
import { Plans } from './plans.js';
import { type Message, type Point, Stepper } from './stepper.js';
import { VectorTable } from './vector-table.js';

/** Some steps of one thread, as they change a state. */
export interface Segment {
  /** The words of the globals keep the bits of `kept`, and gain those of `written`. */
  readonly kept: readonly number[];
  readonly written: readonly number[];
  readonly local: Local;
  readonly lock: number;
  readonly children: readonly Local[] | undefined;
  readonly message: Message | undefined;
  /** It ends before an assertion that fails. */
  readonly fails: boolean;
}

/** In steps of the BDD kernel. */
const COST_OF_STEP = 100;

/** Remembers a function of the globals and one thread by only those globals that it has turned out to touch. */
class FootprintCache<T> {
  private readonly keys = new VectorTable();
  private readonly values: T[] = [];
  private readonly footprints: ({ readonly id: number; readonly mask: readonly number[] } | undefined)[] = [];
  private footprintCount = 0;
  private readonly key: number[];

  constructor(
    private readonly packing: Packing,
    private readonly touched: Set<number>,
    private readonly compute: (globals: readonly number[], local: Local) => (mask: readonly number[]) => T,
  ) {
    this.key = [...packing.pack([]), 0];
  }

  get bytes(): number {
    return this.keys.bytes + 200 * this.values.length;
  }

  get(words: readonly number[], local: Local): T {
    let footprint = this.footprints[local.id];
    const known = footprint ? this.keys.find(this.keyOf(words, footprint)) : NONE;
    if (known !== NONE) return this.values[known];
    this.touched.clear();
    const restrictTo = this.compute(this.packing.unpack(words), local);
    const mask = this.packing.maskOf(this.touched, footprint?.mask);
    if (!footprint?.mask.every((bits, word) => bits === mask[word])) footprint = { id: this.footprintCount++, mask };
    while (this.footprints.length < local.id) this.footprints.push(undefined);
    this.footprints[local.id] = footprint;
    const value = restrictTo(mask);
    this.values[this.keys.intern(this.keyOf(words, footprint))] = value;
    return value;
  }

  private keyOf(words: readonly number[], { id, mask }: { id: number; mask: readonly number[] }): number[] {
    const { key } = this;
    for (let word = 0; word < mask.length; word++) key[word] = words[word] & mask[word];
    key[mask.length] = id;
    return key;
  }
}

/** What one thread can do, and which atoms it makes true, given the globals. Several searches may share it. */
export class Behaviour {
  readonly packing: Packing;
  readonly stepper: Stepper;
  readonly merger: Merger;
  readonly segments: FootprintCache<readonly Segment[]>;
  readonly letters: FootprintCache<bigint>;
  private readonly plans: Plans;
  private readonly received = new WeakMap<Message, Map<Local, readonly Local[]>>();

  /** `meter` is that of the search whose turn it is. */
  constructor(
    readonly program: Program,
    readonly question: Question,
    { reduces, tellsOrigins }: { reduces: boolean; tellsOrigins: boolean },
    public meter: Meter,
  ) {
    const seeksState = question.kind === 'reach' || question.kind === 'assertions';
    const usage = new Usage(program, question);
    this.packing = new Packing(program.system.globals);
    this.plans = new Plans(program, usage, !seeksState, () => this.meter);
    this.stepper = new Stepper(program, usage, this.plans, tellsOrigins);
    const { packing, stepper } = this;
    this.merger = new Merger(program, usage, stepper, { seeksState, reduces }, () => this.meter.spend(COST_OF_STEP));
    this.segments = new FootprintCache(packing, stepper.touched, (globals, local) => {
      const { ends, fails } = this.merger.segmentsFrom(globals, local);
      return (mask) => ends.map((end) => this.segmentOf(end, mask, fails));
    });
    this.letters = new FootprintCache(packing, stepper.touched, (globals, local) => {
      const letter = usage.atomsAt(local.top?.symbol ?? NONE).reduce((bits, condition, atom) => {
        const holds = stepper.test({ globals, local, cause: 'test' }, condition).length > 0;
        return holds ? bits | (1n << BigInt(atom)) : bits;
      }, 0n);
      return () => letter;
    });
  }

  get bytes(): number {
    return this.segments.bytes + this.letters.bytes + this.stepper.locals.bytes + this.plans.relations.bytes;
  }

  receive(local: Local, message: Message): readonly Local[] {
    const known = cached(this.received, message, () => new Map<Local, readonly Local[]>());
    return cached(known, local, () => this.stepper.receive(local, message));
  }

  private segmentOf(end: Point, mask: readonly number[], fails: boolean): Segment {
    return {
      kept: mask.map((bits) => ~bits),
      written: this.packing.pack(end.globals).map((bits, word) => bits & mask[word]),
      local: end.local,
      lock: this.merger.lockOf(end),
      children: end.children,
      message: end.message,
      fails,
    };
  }
}
