import type { Place } from '../preprocessing/tokens.js';
import { ExpressionLowering } from './expressions.js';
import type { Lowering, Program } from './program.js';
import { Steps } from './steps.js';

/** For what is evaluated outside any step: the initial value of a static, or a query's condition. */
export function framelessContext(program: Program, at: Place): Lowering & { readonly expressions: ExpressionLowering } {
  const context: Lowering = {
    program,
    steps: new Steps(program.storage, undefined, { at, visible: undefined }),
    value: (expression) => expressions.value(expression),
    statements: () => [],
    unwind() {},
  };
  const expressions = new ExpressionLowering(context);
  return { ...context, expressions };
}
