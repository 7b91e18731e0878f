import { type Diagnostic, wrap } from '@moped/system';
import { builtinNamed, constructOf, isFailure, OUTPUT } from '../library/builtins.js';
import { FUNCTIONS } from '../library/functions.js';
import type { Program } from '../lowering/program.js';
import { Part } from '../memory/parts.js';
import { fieldsOf } from '../memory/storage.js';
import type { CObject, Definition } from '../typing/tree.js';
import { alignOf, type CRecord, type CType, type FunctionType, isUnion, membersOf, sizeOf } from '../typing/types.js';

/** The bits of a value's cells. */
type Cells = readonly bigint[];

/** What a function returns, call by call. The second list is that of a lasso's loop. */
export interface Returns {
  readonly once: Cells[];
  readonly forEver: Cells[];
}

/** What the C library lacks, of the functions that we know. */
const VERIFIER_FUNCTIONS: Record<string, string> = {
  assert: '(int holds) {\n  if (!holds) harness_fail("assert");\n}',
  __VERIFIER_assume: '(int holds) {\n  if (!holds) exit(0);\n}',
  __VERIFIER_atomic_begin: '(void) {}',
  __VERIFIER_atomic_end: '(void) {}',
};

/** Writes a harness. It is a translation unit of its own, so it spells out each type, and includes nothing. */
export class HarnessText {
  private readonly records = new Map<CRecord, string>();
  private readonly parts: string[] = [];

  constructor(
    private readonly program: Program,
    private readonly fileName: string,
  ) {}

  addFunction({ name, type, neverReturns }: CObject, { once, forEver }: Returns = { once: [], forEver: [] }): void {
    const { result } = type as FunctionType;
    if (Object.hasOwn(VERIFIER_FUNCTIONS, name)) this.parts.push(`void ${name}${VERIFIER_FUNCTIONS[name]}`);
    else if (name.startsWith('__builtin_') || /^__assert(_fail)?$/.test(name) || isInLibc(name)) return;
    else if (isFailure(name)) this.parts.push(`void ${name}() {\n  harness_fail("${name}");\n}`);
    else if (neverReturns || result.kind === 'void')
      this.parts.push(`void ${name}() {${neverReturns ? ' exit(0); ' : ''}}`);
    else {
      const values = [...once, ...forEver].map((cells) => this.initialiser(result, cells));
      const atEnd = forEver.length > 0 ? `next = ${once.length};` : 'exit(0);';
      this.parts.push(`${this.declaration(result, `${name}()`)} {
  static ${this.declaration(result, 'values[]')} = {${values.join(', ') || this.initialiser(result, [])}};
  static unsigned long next;
  if (next == ${values.length}) ${atEnd}
  return values[next++];
}`);
    }
  }

  /** One that is `extern`. */
  addVariable({ name, type }: CObject, cells: Cells): void {
    const isSized = sizeOf(type) !== undefined;
    this.parts.push(
      isSized ? `${this.declaration(type, name)} = ${this.initialiser(type, cells)};` : `long ${name}[1];`,
    );
  }

  addMain({ name, parameters, result }: Definition, given: readonly Cells[]): void {
    const types = parameters.map(({ type }) => this.declaration(type, '').trim());
    const values = parameters.map(
      ({ type }, at) => `${type.kind === 'record' ? `(${types[at]})` : ''}${this.initialiser(type, given[at])}`,
    );
    this.parts.push(`${this.declaration(result.type, `${name}(${types.join(', ') || 'void'})`)};

/* This runs in place of any 'main' that the program has. */
__attribute__((constructor)) static void harness_start(void) {
  ${name}(${values.join(', ')});
  exit(0);
}

__attribute__((weak)) int main(void) { return 0; }`);
  }

  whole(needs: readonly Diagnostic[]): string {
    const { model, wraps } = this.program;
    const flags = [
      '-fsanitize=address,undefined -fno-sanitize-recover=all',
      ...(model.word === 4 ? ['-m32'] : []),
      ...(wraps ? ['-fwrapv'] : []),
    ];
    const warnings = needs.map(
      ({ message, location }) => `Note that ${message}${location ? `, at ${location.file}:${location.line}` : ''}.`,
    );
    const heading = [
      `With these inputs, ${this.fileName} takes the run that moped has found. Compile the two files together:`,
      `    gcc ${flags.join(' ')} PROGRAM.c HARNESS.c`,
      ...warnings,
    ];
    const body = this.parts.join('\n\n');
    const helpers = [
      'void exit(int);',
      ...(body.includes('harness_fail(') ? [FAIL] : []),
      ...(body.includes('harness_somewhere') ? ['static long harness_somewhere[64];'] : []),
    ];
    return `/*\n${heading.map((line) => ` * ${asComment(line)}\n`).join('')} */\n\n${[...helpers, body].join('\n\n')}\n`;
  }

  /** Each pointer is a `void *`, and each struct has a tag of the harness's own. */
  private declaration(type: CType, name: string): string {
    if (type.kind === 'array')
      return this.declaration(type.element, `${name}[${typeof type.length === 'number' ? type.length : ''}]`);
    if (type.kind === 'pointer') return `void *${name}`;
    return `${type.kind === 'record' ? this.tagOf(type) : 'name' in type ? type.name : 'void'} ${name}`;
  }

  private tagOf(type: CType & { kind: 'record' }): string {
    const known = this.records.get(type.record);
    if (known) return known;
    const members = membersOf(type).map((member, at) => {
      const width = member.isBitField && member.type.kind === 'integer' ? ` : ${member.type.bits}` : '';
      return `  ${this.declaration(member.type, member.name ?? `anonymous${at}`)}${width};\n`;
    });
    const isPacked = membersOf(type).some((member) => alignOf(member.type) > alignOf(type));
    const tag = `${type.record.keyword} harness_${this.records.size + 1}`;
    this.records.set(type.record, tag);
    this.parts.push(`${tag} {\n${members.join('')}}${isPacked ? ' __attribute__((packed))' : ''};`);
    return tag;
  }

  /** Missing cells count as 0. */
  private initialiser(type: CType, cells: Cells): string {
    const root = Part.of({ ...this.program.entry.result, type });
    const firsts = new Map<Part, number>();
    let position = 0;
    for (const { leaf, union } of fieldsOf(root)) {
      if (!union) firsts.set(leaf, position);
      position += leaf.count;
    }
    const spell = (part: Part, index: number): string => {
      const bits = cells[(firsts.get(part) ?? Number.NaN) + index] ?? 0n;
      if (part.type.kind === 'pointer') return bits === 0n ? '0' : 'harness_somewhere';
      if (part.type.kind === 'integer') return literalOf(wrap(bits, part.type));
      if (part.type.kind === 'opaque') return '0';
      const children = part.children.slice(0, isUnion(part.type) ? 1 : undefined);
      return `{${children.flatMap((child) => Array.from({ length: child.length }, (_, each) => spell(child, index * child.length + each))).join(', ')}}`;
    };
    return spell(root, 0);
  }
}

const FAIL = `void abort(void);
int dprintf(int, const char *, ...);

static void harness_fail(const char *name) {
  dprintf(2, "Assertion failed: %s\\n", name);
  abort();
}`;

function isInLibc(name: string): boolean {
  return (
    OUTPUT.test(name) || FUNCTIONS.has(name) || builtinNamed(name) !== undefined || constructOf(name) !== undefined
  );
}

function literalOf(value: bigint): string {
  if (value === -(1n << 63n)) return `${value + 1n} - 1`;
  return value >> 63n > 0n ? `${value}u` : `${value}`;
}

/** A file's name must not end the comment, nor its line. */
function asComment(text: string): string {
  return text
    .replace(/\p{C}|\\/gu, '?')
    .replaceAll('*/', '* /')
    .replaceAll('/*', '/ *');
}
