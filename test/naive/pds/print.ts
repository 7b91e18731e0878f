import { Listing } from '../listing.js';
import { printPattern } from '../queries/patterns.js';
import type { Random } from '../random.js';
import { printExpression } from './print-expressions.js';
import type { Expression, PlainRule, RewritingRule, System, Variable } from './tree.js';

/** Constants that stand for 1, 2 and 3. `TWO` is defined twice, and `THREE` has its value from outside. */
const DEFINITIONS = ['ONE 7 - 2 * 3', 'TWO (ONE + 4) / 2', 'TWO 9', 'THREE 1 << 2'];
const CONSTANTS = [undefined, 'ONE', 'TWO', 'THREE'];

export function printSystem(system: System, spelling: Random): { listing: Listing; defines?: Record<string, number> } {
  const listing = new Listing(spelling, ['# p <s> --> q <>', '% "(']);
  const named = spelling.chance(0.2);
  const constant = (value: number) => (named && spelling.chance(0.5) && CONSTANTS[value]) || String(value);
  const bracketed = (expression?: Expression) =>
    expression ? ` (${printExpression(expression, spelling, constant)})` : '';

  function declarator({ name, bits, indices }: Variable): string {
    const width = bits ? `(${constant(bits)})` : '';
    if (!indices) return name + width;
    const [from, to] = indices;
    const size = from === 0 && !spelling.chance(0.3) ? constant(to + 1) : `${constant(from)},${constant(to)}`;
    return `${name}[${size}]${width}`;
  }

  function declarations(variables: readonly Variable[]): string {
    const pieces = variables.map((variable, index) => {
      const sameType = index > 0 && !variables[index - 1].bits === !variable.bits;
      if (sameType && spelling.chance(0.6)) return `, ${declarator(variable)}`;
      return `${index > 0 ? '; ' : ''}${variable.bits ? 'int' : 'bool'} ${declarator(variable)}`;
    });
    return `${pieces.join('')};`;
  }

  function addRule(rule: PlainRule | RewritingRule, left: string, arrow: string, right: string): void {
    const label = rule.label === undefined ? '' : ` "${rule.label}"`;
    const weight = rule.weight === undefined ? '' : ` weight ${rule.weight}`;
    const sides = [rule.from, `<${left}>`, arrow, rule.to, `<${right}>`].join(spelling.chance(0.1) ? '\t' : ' ');
    listing.add(sides + label + bracketed(rule.condition) + weight, rule);
  }

  if (named) for (const definition of DEFINITIONS) listing.add(`define ${definition}`);
  const globalLines = spelling.chance(0.3) ? system.globals.map((variable) => [variable]) : [system.globals];
  for (const variables of globalLines) if (variables.length > 0) listing.add(`global ${declarations(variables)}`);
  for (const [index, { symbols, locals }] of system.groups.entries()) {
    const name = spelling.chance(0.3) ? `group${index} ` : '';
    if (locals.length > 0) listing.add(`local ${name}(${symbols.join(',')}) ${declarations(locals)}`);
  }
  const { control, symbols, onGlobals, onLocals } = system.initial;
  listing.add(`(${control}${bracketed(onGlobals)} <${symbols.join(' ')}${bracketed(onLocals)}>)`);
  for (const { symbol, names } of system.atoms) listing.add(`${spelling.pick(['atoms', 'ATOMS'])} ${symbol} ${names}`);
  for (const rule of system.rules) addRule(rule, rule.left, '-->', rule.right.join(' '));
  for (const rule of system.rewritings) addRule(rule, printPattern(rule.left), '==>', printPattern(rule.right));
  return { listing, defines: named ? { THREE: 3 } : undefined };
}
