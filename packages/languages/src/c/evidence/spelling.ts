import { cached, tick, type ValueSpelling, type Variable, wrap } from '@moped/system';
import type { UnitLowering } from '../lowering/unit.js';
import { DANGLING, NULL, UNKNOWN } from '../memory/addresses.js';
import { Part } from '../memory/parts.js';
import type { CObject, Visible } from '../typing/tree.js';
import type { CType } from '../typing/types.js';

type BitsIn = (variable: Variable) => bigint;

/** Shows variables as a debugger would: only those in scope, by their names and with their values in C. */
export class Spelling implements ValueSpelling {
  private readonly inScope = new Map<Visible | undefined, readonly CObject[]>();
  private readonly pointers = new Map<bigint, string>();
  private readonly statics: readonly CObject[];
  /** How many objects have each name. */
  private readonly namesakes = new Map<string, number>();

  constructor(private readonly program: UnitLowering) {
    const { storage } = program;
    const objects = [...storage.objects.keys()].filter(({ role }) => role !== 'string' && role !== 'input');
    for (const { name } of objects) this.namesakes.set(name, (this.namesakes.get(name) ?? 0) + 1);
    this.statics = objects
      .filter((each) => !each.block && !storage.isReadOnly(each))
      .sort((a, b) => a.at.start - b.at.start);
  }

  locals(symbol: number, bitsIn: BitsIn): Map<string, string> {
    const shown = new Map<string, string>();
    for (const object of this.localsAt(symbol))
      if (this.program.storage.isInFrame(object)) this.add(shown, object, object.name, 0, bitsIn);
    return shown;
  }

  /** With the locals that are kept among the globals, as long as some frame has them in scope. */
  globals(symbols: Iterable<number>, bitsIn: BitsIn): Map<string, string> {
    const { storage } = this.program;
    const shown = new Map<string, string>();
    const locals = new Set(
      [...symbols].flatMap((symbol) => this.localsAt(symbol)).filter((each) => !storage.isInFrame(each)),
    );
    for (const object of [...this.statics, ...locals]) {
      const copies = storage.copiesOf(object);
      const taken = copies > 1 && object.owner ? storage.takenCopies(object.owner) : undefined;
      for (let copy = 0; copy < copies; copy++)
        if (!taken || bitsIn(taken[copy]) === 1n) this.add(shown, object, this.nameOf(object, copy), copy, bitsIn);
    }
    return shown;
  }

  /** Of an integer or a pointer, from its bits. */
  value(type: CType, bits: bigint): string {
    if (type.kind !== 'integer') return cached(this.pointers, bits, () => this.pointer(bits));
    const value = wrap(bits, type);
    return type.enumeration?.names.get(value) ?? `${value}`;
  }

  private pointer(value: bigint): string {
    if (value <= DANGLING) return value === NULL ? 'NULL' : value === UNKNOWN ? '(arbitrary)' : '(dangling)';
    const meaning = this.program.storage.addresses.meaningOf(value);
    if (meaning === undefined) return '(invalid)';
    if (typeof meaning === 'bigint') return `(void *)${meaning > 0xffffn ? `0x${meaning.toString(16)}` : meaning}`;
    const { part, first, rowBits } = meaning;
    const { object, parent } = part;
    const [row, position] = [(value - first) >> BigInt(rowBits), BigInt.asUintN(rowBits, value)].map(Number);
    const rows = parent?.count ?? 1;
    const name = this.nameOf(object, Math.floor(row / rows));
    if (object.role === 'string' && position === 0) return name;
    if (parent && part.isElement) return `&${parent.spell(name, row % rows)}[${position}]`;
    return `&${part.spell(name, row % rows)}${position > 0 ? ` + ${position}` : ''}`;
  }

  /** As in gdb, `f::x` is the `x` of `f`. It is written so where another variable has that name. */
  private nameOf(object: CObject, copy: number): string {
    const { name, owner } = object;
    const qualified = owner && (this.namesakes.get(name) ?? 0) > 1 ? `${owner.name}::${name}` : name;
    return this.program.storage.copiesOf(object) > 1 ? `${qualified}@${copy + 1}` : qualified;
  }

  /** Of a union, it shows the members that can be read, and of an array the elements that it has. */
  private add(shown: Map<string, string>, object: CObject, name: string, copy: number, bitsIn: BitsIn): void {
    const columns = this.program.storage.objects.get(object) ?? [];
    const flags = columns.filter(({ union }) => union);
    const cellOf = (part: Part, index: number) =>
      columns.find(({ leaf, union }) => leaf === part && !union)?.cells[index];
    const lengthOf = ({ extent, length }: Part) => {
      const cell = extent && cellOf(Part.of(object).child(extent), copy);
      return cell ? Math.min(length, Number(bitsIn(cell))) : length;
    };
    const visit = (part: Part, index: number): void => {
      const cell = cellOf(part, index);
      tick();
      if (cell && flags.every(({ leaf, cells }) => leaf !== part || bitsIn(cells[index]) === 0n))
        shown.set(part.spell(name, index % part.count), this.value(part.type, bitsIn(cell)));
      for (const child of part.children)
        for (let each = 0; each < lengthOf(child); each++) visit(child, index * child.length + each);
    };
    if (columns.length > 0) visit(Part.of(object), copy);
  }

  /** In the order of their declaration, so that one which hides another has the last word. */
  private localsAt(symbol: number): readonly CObject[] {
    const { sites } = this.program;
    // A return point has the site of its call.
    const { visible } = sites.get(symbol) ?? sites.get(symbol - 1) ?? {};
    return cached(this.inScope, visible, () => {
      const objects: CObject[] = [];
      for (let each = visible; each; each = each.outer)
        if (each.binding.kind === 'object' && each.binding.object.block) objects.push(each.binding.object);
      tick(objects.length);
      return objects.reverse();
    });
  }
}
