import { calleeOf, type Expression, type Statement } from '../typing/tree.js';
import type { Program } from './program.js';

/**
 * In a preprocessed file, glibc's `assert(c)` is `if (c) ; else __assert_fail(…);`. Taken as it stands, that would be an
 * assertion that is never reached. So it is made `assert(c)` again, unless the question names that function.
 */
export function assertionIn(program: Program, { arms, otherwise }: Statement & { kind: 'if' }): Expression | undefined {
  const [passing, failing] = [arms[0].body, otherwise].map((body) =>
    body?.kind === 'block' && body.items.length === 1 ? body.items[0] : undefined,
  );
  if (arms.length > 1 || passing?.kind !== 'empty' || failing?.kind !== 'evaluate' || failing.value.kind !== 'call')
    return undefined;
  const { value: call } = failing;
  const callee = calleeOf(call);
  if (callee?.name !== '__assert_fail' || callee.definition || program.linker.mentioned.has(callee.name))
    return undefined;
  const [pointer] = call.operands;
  const object = { ...callee, name: '__builtin_assert' };
  const designator = { kind: 'object', object, type: object.type, at: call.at } as const;
  return {
    ...call,
    at: arms[0].at,
    operands: [{ ...pointer, kind: 'address', operands: [designator] }, arms[0].value],
  };
}
