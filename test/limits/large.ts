import { doublingCalls } from '../cli/harness.js';

/** A model that is large in one direction. Where a field is missing, the questions that need it are not asked. */
export interface Large {
  readonly file: string;
  readonly text: string;
  /** Targets that can be reached, and that cannot. */
  readonly reached: string;
  readonly unreached?: string;
  /** An LTL formula that fails. By default, that `reached` never holds. */
  readonly formula?: string;
  readonly hasThreads?: boolean;
}

const times = (count: number, item: (at: number) => string, separator = '\n') =>
  Array.from({ length: Math.ceil(count) }, (_, at) => item(at)).join(separator);

const program = (globals: string, body: string, procedures = ''): Large => ({
  file: 'model.bp',
  text: `${globals}
${procedures}
void main() begin
${body}
if F then never: skip; fi
if * then assert F; fi
done: goto done;
end`,
  reached: 'done',
  unreached: 'never',
});

const inC = (globals: string, body: string): Large => ({
  file: 'model.c',
  text: `_Bool any(void);\n${globals}\nint main(void) {\n${body}\nif (0) never: ;\nif (any()) assert(0);\ndone: goto done;\n}`,
  reached: 'done',
  unreached: 'never',
});

const rules = (text: string, declarations = ''): Large => ({
  file: 'model.pds',
  text: `${declarations}\n(q <s0>)\n${text}\nq <done> --> q <done>\nq <never> --> q <>\n`,
  reached: 'q:done',
  unreached: 'q:never',
});

const SMALL = rules('q <s0> --> q <done>');

/** By direction. At size 1 a question takes some tenths of a second. */
export const LARGE: Record<string, (size: number) => Large> = {
  statements: (size) =>
    program(
      'decl a, b, c;',
      times(10_000 * size, (at) => ['a := b ^ c;', 'if a then b := !c; fi', 'c := a | b;'][at % 3]),
    ),
  'statements in C': (size) =>
    inC(
      '_Bool a, b, c, *p = &b;\n#define FLIP(x) x = !x',
      times(2000 * size, (at) => ['a = *p ^ c;', 'if (a) FLIP(b);', 'c = a || b;'][at % 3]),
    ),
  'declarations in C': (size) => {
    const count = 500 * size;
    const declare = (at: number) =>
      `typedef struct { _Bool *p; } t${at}; enum { E${at} }; void f${at}(t${at} s) { *s.p = E${at}; }`;
    return inC(
      `_Bool g;\n${times(count, declare)}`,
      times(5, (at) => `f${at}((t${at}){&g});`),
    );
  },
  'a table in C': (size) =>
    inC(`const _Bool table[] = {${times(5000 * size, (at) => `${at % 2}`, ', ')}}; _Bool g;`, 'g = table[any()];'),
  'statements with integers': (size) =>
    program(
      'decl int x(3), y(3);',
      times(2000 * size, (at) => `x := (y + ${at}) % 8; y := x;`),
    ),
  assertions: (size) =>
    program(
      'decl a := T;',
      times(3000 * size, (at) => `l${at}: assert a;`),
    ),
  branches: (size) => program('decl a, b;', `if a then skip;\n${times(5000 * size, () => 'elsif * then a := b;')}\nfi`),
  procedures: (size) => {
    const count = 3000 * size;
    const procedure = (at: number) => `void f${at}(p) begin g := p; ${at + 1 < count ? `f${at + 1}(!g);` : ''} end`;
    return program('decl g;', 'f0(T);', times(count, procedure));
  },
  variables: (size) => {
    const list = (item: (at: number) => string, separator = ', ') =>
      times(Math.min(1500 * size, 16_000), item, separator);
    const names = list((at) => `g${at}`);
    return program(`decl ${names};`, `${names} := ${list(() => 'F')};\nassume !(${list((at) => `g${at}`, ' | ')});`);
  },
  'variables and statements': (size) =>
    program(
      `decl ${times(1000 * size, (at) => `g${at}`, ', ')};`,
      times(1000 * size - 1, (at) => `g${at + 1} := !g${at};`),
    ),
  'wide integers': (size) =>
    program(
      'decl int x(256), y(256);',
      `x, y := 1, 2;\n${times(10 * size, (at) => `x := (y + ${at}) / 2; y := x + 3;`)}`,
    ),
  arrays: (size) =>
    program(
      'decl a[4096], b[4096]; decl int i(12);',
      times(10 * size, () => 'a[i] := b[i];'),
    ),
  'a filled array': (size) =>
    program(
      `decl seen[${100 * size}] := F; decl int k(12) := 0;`,
      `while k < ${100 * size} do seen[k] := T; k := k + 1; od`,
    ),
  'quantifier copies': (size) => program('decl int x(20);', `assume A i (0, ${3000 * size}) x != i;`),
  'a variable bound': (size) => program(`decl a[${1000 * size}]; decl int n(24);`, 'assume A i (0, n) a[i];'),
  'calls within an expression': (size) =>
    program(
      'decl g, h;',
      `g := ${times(300 * size, (at) => (at % 2 ? 'f(h)' : 'g'), ' & ')};`,
      'bool f(p) begin return !p; end',
    ),
  'quantifier copies in a rule': (size) =>
    rules(`q <s0> --> q <done> (A i (0, ${3000 * size}) x' != i)`, 'global int x(20);'),
  nesting: (size) =>
    program(
      'decl int a[2](1), n(1);',
      times(2 * size, () => `assume ${'a['.repeat(480)}n${']'.repeat(480)} = 0;`),
    ),
  rules: (size) =>
    rules(`${times(40_000 * size, (at) => `q <s${at}> --> q <s${at + 1}>`)}\nq <s${40_000 * size}> --> q <done>`),
  controls: (size) =>
    rules(
      `q <s0> --> p0 <a>\n${times(20_000 * size, (at) => `p${at} <a> --> p${at + 1} <a>`)}\np${20_000 * size} <a> --> q <done>`,
    ),
  'guarded rules': (size) =>
    rules(
      `${times(3000 * size, (at) => `q <s${at}> --> q <s${at + 1}> (x' = ${at})`)}\nq <s${3000 * size}> --> q <done>`,
      'global int x(16);',
    ),
  'a deep stack': (size) =>
    rules(`${times(3000 * size, (at) => `q <s${at}> --> q <s${at + 1} r${at}>`)}\nq <s${3000 * size}> --> q <done>`),
  'stack tests': (size) =>
    rules(
      `${times(1000 * size, (at) => `q <s${at}> --> q <s${at + 1}> (!stack(.* s${at % 3} . .*))`)}\nq <s${1000 * size}> --> q <done>`,
    ),
  "PDAAAL's rules": (size) => {
    const count = 30_000 * size;
    const states = times(count, (at) => `"p${at}": { "a": { "to": "p${at + 1}", "swap": "a", "weight": 1 } }`, ',\n');
    const only = (state: string) => `{ "accepting": [0], "edges": [["${state}", "a", 0]] }`;
    const last = `"p${count}": { "a": { "to": "p${count}", "swap": "a" } }`;
    const text = `{ "instance": [{ "state-names": true }, { "states": { ${states}, ${last} } }, ${only('p0')}, ${only(`p${count}`)}] }`;
    return { file: 'model.json', text, reached: `p${count}:a` };
  },
  'a long formula': (size) => ({
    ...SMALL,
    formula: times(3000 * size, (at) => `X ${'X '.repeat(at % 40)}q:s0`, ' || '),
  }),
  'a hard formula': (size) => ({
    ...rules(`${times(20, (at) => `q <s${at}> --> q <s${at + 1}>`)}\nq <s20> --> q <done>`),
    formula: times(6 + Math.log2(size), (at) => `[]q:s${at}`, ' || '),
  }),
  'a long trace': (size) => ({
    ...SMALL,
    text: `${doublingCalls(13 + Math.ceil(Math.log2(size)))}q <done> --> q <done>\nq <never> --> q <>\n`,
  }),
  'a long loop': (size) => program('decl int n(20) := 0;', `while n < ${3000 * size} do n := n + 1; od`),
  'a long trace with many variables': (size) =>
    program(`decl a[1000] := F; decl int n(20) := 0;`, `while n < ${300 * size} do n := n + 1; od`),
  threads: (size) => ({
    ...program(
      'decl g := F, h := F;',
      times(Math.min(40 * size, 60), (at) => `start_thread g := ${at % 2 ? 'h' : '!g'};`),
    ),
    hasThreads: true,
  }),
  'long threads': (size) => ({
    ...program(
      'decl g := F;',
      'start_thread f(); f();',
      `void f() begin decl l := F; ${times(1000 * size, () => 'l := !l;')} g := l; end`,
    ),
    hasThreads: true,
  }),
  'threads with an array': (size) => ({
    ...program(`decl int a[${500 * size}](4) := 0; decl int i(11) := 0;`, 'start_thread a[i] := 1; assume a[1] = 0;'),
    hasThreads: true,
  }),
};
