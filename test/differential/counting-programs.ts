/** Random C programs whose counters and inputs are too wide for the naive checker, and narrow enough for diagrams. */
export function countingProgram(random) {
  const type = () =>
    random.pick(['signed char', 'unsigned char', 'struct { int v : 5; }', 'struct { unsigned v : 4; }']);
  const [globals, locals] = [
    ['g', 'h'],
    ['x', 'y'],
  ].map((names) => names.map((name) => ({ name, type: type() })));
  const spelt = ({ name, type }) => (type.startsWith('struct') ? `${name}.v` : name);
  const variable = () => spelt(random.pick([...globals, ...locals]));
  const number = () => random.pick([0, 1, 1, 2, 3, 5, 7, -1, -4, 12]);
  const value = () =>
    random.oneOf(
      [3, number],
      [3, variable],
      [1, () => 'input()'],
      [3, () => `${variable()} ${random.pick(['+', '-'])} ${random.chance(0.6) ? number() : variable()}`],
      [1, () => `${variable()} ${random.pick(['*', '/', '%', '&', '|', '^', '>>'])} ${random.between(1, 5)}`],
      [0.5, () => `a[${variable()} & 1]`],
      [0.5, () => `(${condition()})`],
    );
  const condition = () =>
    random.oneOf(
      [1, () => 'input()'],
      [2, () => `mode ${random.pick(['==', '!=', '<'])} ${number()}`],
      [
        5,
        () =>
          `${variable()} ${random.pick(['<', '<=', '==', '!=', '>'])} ${random.chance(0.5) ? number() : variable()}`,
      ],
    );
  const block = (depth) => random.several(1, 3, () => statement(depth)).join(' ');
  const statement = (depth) =>
    random.oneOf(
      [4, () => `${variable()} = ${value()};`],
      [3, () => `${variable()}${random.pick(['++', '--', ' += 2'])};`],
      [1, () => `mode = ${random.pick([number, number, variable, () => 'input()'])()};`],
      [0.5, () => `a[${variable()} & 1] = ${value()};`],
      [0.7, () => `if (${condition()}) ${variable()} = f(${value()});`],
      [depth && 2, () => `if (${condition()}) { ${block(depth - 1)} } else { ${block(depth - 1)} }`],
      [depth && 2, () => `while (${condition()}) { ${block(depth - 1)} }`],
    );
  const declared = (all) => all.map(({ name, type }) => `${type} ${name};`).join(' ');
  const firstValues = (given) =>
    locals.map((local) => `${spelt(local)} = ${random.pick([number(), number(), given])};`).join(' ');
  return [
    `signed char input(void); ${declared(globals)} int mode; unsigned char a[2];`,
    `signed char f(signed char n) { ${declared(locals)} ${firstValues('n')} if (${condition()}) { ${block(1)} } return ${value()}; }`,
    `int main(void) { ${declared(locals)} ${firstValues('input()')}`,
    `${block(2)}\n${block(1)}`,
    `if (${condition()} && ${condition()}) { wrong: return 1; } }`,
  ].join('\n');
}

/** Random programs that move values between variables and an array, and now and then look at one. */
export function movingProgram(random) {
  const place = () => random.pick(['x', 'y', 'z', 'a[i]', 'a[i]', 'a[0]']);
  const value = () => random.oneOf([5, place], [2, () => '*'], [1, () => random.between(0, 2)]);
  const equation = () => `${place()} = ${random.chance(0.8) ? place() : random.between(0, 2)}`;
  const statement = () =>
    random.oneOf(
      [6, () => `${place()} := ${value()};`],
      [1, () => 'i := !(i = 1) ? 1 : 0;'],
      [1, () => `assume ${equation()};`],
      [0.2, () => `assume !(${equation()});`],
      [1, () => `if * then ${statement()} fi`],
    );
  const claim = random
    .several(1, 4, equation)
    .reduce((all, each) => `(${all} ${random.pick(['&', '|', '|'])} ${each})`);
  return `decl int x(4), y(4), z(4), a[2](4), i(1);
void main() begin y, z, a[0], a[1] := x, x, x, x; ${random.several(2, 7, statement).join(' ')} assert ${claim}; end`;
}
