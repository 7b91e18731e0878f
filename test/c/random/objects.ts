import { call, valueOfType } from './calls.js';
import { variableType } from './definitions.js';
import { accumulate, record, test } from './effects.js';
import { constantInitialiser, Expressions } from './expressions.js';
import type { Scope } from './scope.js';
import { operand, PREFIX } from './terms.js';
import { opaque } from './twin.js';
import { arrayOf, bitsOf, cellsOf, declaration, isSame, type Place } from './types.js';
import type { Callee } from './unit.js';

export function staticVariable(scope: Scope, type = variableType(scope.unit), isConstant = false): void {
  const { unit, random } = scope;
  const text = unit.fresh(isConstant ? 't' : scope.depth === 0 ? 'g' : 's');
  const storage = scope.depth > 0 || random.chance(0.3) ? 'static ' : '';
  const value = isConstant || random.chance(0.85) ? ` = ${constantInitialiser(unit, type)}` : '';
  scope.emit(`${storage}${isConstant ? 'const ' : ''}${declaration(type, text)}${value};`);
  scope.declare({ text, type, readOnly: isConstant });
}

export function local(scope: Scope, type = variableType(scope.unit)): void {
  const text = scope.unit.fresh('v');
  scope.emit(`${declaration(type, text)} = ${new Expressions(scope).initialiser(type)};`);
  scope.declare({ text, type });
}

/** Opens a block in which a new variable hides an old one. Gives the scope within. */
export function shadow(scope: Scope): Scope {
  const { unit, random } = scope;
  // The first global stays in sight, so that there always is one to assign to.
  const hidden = random.pick(scope.direct().variables.slice(1));
  const inner = scope.only((variable) => variable !== hidden).nested();
  const type = random.pick(unit.integers);
  scope.emit('{');
  inner.emit(`${declaration(type, hidden.text)} = ${new Expressions(inner).initialiser(type)};`);
  inner.declare({ text: hidden.text, type });
  accumulate(inner, hidden.text);
  return inner;
}

const anyCell = ({ random }: Scope, place: Place) => random.pick(cellsOf(place)).text;

export const structsIn = (scope: Scope) => scope.writable().parts((type) => type.kind === 'struct');

export function structAssignment(scope: Scope): void {
  const { random } = scope;
  const { text, type } = random.pick(structsIn(scope));
  const expressions = new Expressions(scope);
  const source = () => valueOfType(expressions, type);
  const chosen = () => `${operand(expressions.condition(), PREFIX)} ? ${source()} : ${source()}`;
  scope.emit(`${text} = ${random.oneOf([2, source], [2, () => expressions.compoundLiteral(type)], [1, chosen])};`);
}

export function compoundLiteralRead(scope: Scope): void {
  const { unit, random } = scope;
  const expressions = new Expressions(scope, 'none');
  const element = () => `${expressions.compoundLiteral(arrayOf(unit.anyInteger(), 2))}[${expressions.upTo(1).text}]`;
  const member = () => {
    const type = random.pick(unit.structs);
    return `${expressions.compoundLiteral(type)}${anyCell(scope, { text: '', type })}`;
  };
  accumulate(scope, random.oneOf([1, element], [unit.structs.length, member]));
}

/** Writes a member of a union and reads it; then the same with another. */
export function union(scope: Scope): void {
  const { unit, random } = scope;
  const [tag, name] = [`union ${unit.fresh('U')}`, unit.fresh('u')];
  const members = ['x', 'y'].map((text) => ({ text, type: random.pick([...unit.integers, ...unit.structs]) }));
  unit.definitions.add(`${tag} { ${members.map(({ text, type }) => `${declaration(type, text)};`).join(' ')} };`);
  unit.bits += bitsOf(members[0].type) + bitsOf(members[1].type);
  const [first, second] = random.sample(members, 2);
  const designator = first === members[0] && random.chance(0.5) ? '' : `.${first.text} = `;
  scope.emit(`${tag} ${name} = { ${designator}${new Expressions(scope).initialiser(first.type)} };`);
  accumulate(scope, `${name}.${anyCell(scope, first)}`);
  scope.emit(`${name}.${second.text} = ${valueOfType(new Expressions(scope), second.type)};`);
  accumulate(scope, `${name}.${anyCell(scope, second)}`);
}

/** Calls a function and keeps its result. */
export function callStatement(scope: Scope, callee: Callee, designator?: string): void {
  const { random } = scope;
  const { result } = callee.signature;
  const text = call(new Expressions(scope), callee, designator);
  // The function may change a pointer, so the place for its result is not reached through one.
  const places = structsIn(scope.direct()).filter(({ type }) => result && isSame(type, result));
  if (!result) scope.emit(`${text};`);
  else if (places.length > 0 && random.chance(0.7)) scope.emit(`${random.pick(places).text} = ${text};`);
  else record(scope, `${text}${anyCell(scope, { text: '', type: result })}`);
}

/** Calls one of the functions that have the signature of `callee`, through a pointer or a table. */
export function indirectCall(scope: Scope, callee: Callee): void {
  const { unit, random } = scope;
  const other = unit.functions.find((each) => each !== callee && each.signature === callee.signature) ?? callee;
  const { result, parameters } = callee.signature;
  const list = parameters.map(({ role, type }) => declaration(type, role === 'pointer' ? '*' : '')).join(', ');
  const declare = (declarator: string) => `${result?.name ?? 'void'} (*${declarator})(${list || 'void'})`;
  const name = unit.fresh('fp');
  const either = { ...callee, steps: Math.max(callee.steps, other.steps) };
  unit.uncalled.delete(callee);
  unit.uncalled.delete(other);
  if (random.chance(0.6)) {
    scope.emit(`${declare(name)} = (${test(scope)}) ? ${callee.name} : &${other.name};`);
    callStatement(scope, either, random.pick([name, `(*${name})`]));
  } else {
    scope.emit(`static ${declare(`const ${name}[]`)} = { ${callee.name}, ${other.name} };`);
    callStatement(scope, either, `${name}[${opaque(new Expressions(scope, 'none').upTo(1).text)}]`);
  }
}
