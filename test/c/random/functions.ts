import { argumentList, DEEPEST, valueOfType } from './calls.js';
import { accumulate } from './effects.js';
import { Expressions } from './expressions.js';
import { callStatement, indirectCall, local, staticVariable } from './objects.js';
import type { Scope } from './scope.js';
import { simpleStatement, statements } from './statements.js';
import { cellsOf, declaration, INT } from './types.js';
import type { Signature } from './unit.js';

function drawSignature({ unit, random }: Scope): Signature {
  const type = () => random.pick([...unit.integers, ...unit.structs, ...unit.structs]);
  const parameters = random.several(0, 2, () => ({ role: random.pick(['value', 'pointer']), type: type() }));
  const depth = random.chance(0.45) ? [{ role: 'depth', type: INT } as const] : [];
  if (depth.length > 0 && random.chance(0.5)) parameters[0] = { role: 'pointer', type: random.pick(unit.integers) };
  return { result: random.chance(0.8) ? type() : undefined, parameters: [...depth, ...parameters] };
}

function returnStatement(scope: Scope, { result }: Signature): string {
  return result ? `return ${valueOfType(new Expressions(scope), result)};` : 'return;';
}

/** Stops at depth 0. It has a local for each pointer parameter, which the inner call may be given. */
function recursiveBody(body: Scope, name: string, signature: Signature, depth: string): void {
  const { unit, random } = body;
  const { result, parameters } = signature;
  body.emit(`if (${depth} == 0) ${returnStatement(body, signature)}`);
  for (const { role, type } of parameters) if (role === 'pointer') local(body, type);
  if (random.chance(0.5)) simpleStatement(body);
  const inner = `${name}${argumentList(new Expressions(body), signature, `${depth} - 1`)}`;
  if (result) {
    const text = unit.fresh('v');
    body.emit(`${declaration(result, text)} = ${inner};`);
    body.declare({ text, type: result });
  } else {
    body.emit(`${inner};`);
  }
  simpleStatement(body);
}

/** Lets a global show the value of the latest local. */
function expose(body: Scope): void {
  const latest = body.variables.findLast((variable) => variable.depth > 0 && !variable.mayBeNull);
  if (latest) accumulate(body, body.random.pick(cellsOf(latest)).text);
}

/** It may call the functions before it. Some share a signature, so that a function pointer has a choice. */
export function defineFunction(file: Scope): void {
  const { unit, random } = file;
  const signature =
    unit.functions.length > 0 && random.chance(0.6) ? unit.functions.at(-1).signature : drawSignature(file);
  const name = unit.fresh('f');
  const body = file.nested();
  const bitsBefore = unit.bits;
  let depth: string | undefined;
  const parameters = signature.parameters.map(({ role, type }) => {
    const text = unit.fresh(role === 'depth' ? 'n' : 'a');
    if (role === 'depth') depth = text;
    if (role === 'pointer') body.declare({ text: `*${text}`, type, indirect: true });
    else if (role === 'value') body.declare({ text, type });
    else body.declare({ text, type, readOnly: true, bounds: { low: 0n, high: BigInt(DEEPEST) } });
    return declaration(type, role === 'pointer' ? `*${text}` : text);
  });
  const head = `${signature.result?.name ?? 'void'} ${name}(${parameters.join(', ') || 'void'})`;
  unit.steps = 0;
  file.emit(`${random.pick(['', 'static '])}${head} {`);
  if (random.chance(0.3)) staticVariable(body, random.pick(unit.integers));
  if (depth) recursiveBody(body, name, signature, depth);
  else statements(body, 1, 2);
  if (random.chance(0.5)) expose(body);
  if (signature.result) body.emit(returnStatement(body, signature));
  file.emit('}');

  // Frames that are pointed into are all part of the state.
  if (depth && signature.parameters.some(({ role }) => role === 'pointer')) unit.bits += unit.bits - bitsBefore;
  const callee = { name, signature, steps: unit.steps * (depth ? DEEPEST + 1 : 1) };
  unit.functions.push(callee);
  unit.uncalled.add(callee);
}

export function defineMain(file: Scope): void {
  const { unit, random } = file;
  const body = file.nested();
  unit.steps = 0;
  file.emit('int main(void) {');
  if (random.chance(0.6)) local(body, random.pick([...unit.integers, ...unit.structs]));
  statements(body, 2, 3);
  for (const callee of unit.uncalled) {
    const hasSibling = unit.functions.some((other) => other !== callee && other.signature === callee.signature);
    (random.chance(hasSibling ? 0.8 : 0.1) ? indirectCall : callStatement)(body, callee);
  }
  statements(body, 1, 3);
  expose(body);
  file.emit('done:');
  body.emit('return 0;');
  file.emit('}');
}
