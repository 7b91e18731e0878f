import { contains, hasCall, tokenOf } from '../grammar/syntax.js';
import type * as bp from '../grammar/tree.js';
import { ExpressionTyper } from '../typing/expressions.js';
import type { Namespace } from '../typing/namespace.js';
import type { Pitfall } from './pitfall.js';
import { commandOf, formulasIn, namesIn } from './uses.js';

/** `x = y = 1` compares `x = y` with true. Among Booleans, such a chain is a common way to write a parity. */
export function equalityChain(formulas: readonly bp.Formula[], names: Namespace): Pitfall | undefined {
  let types: ReturnType<ExpressionTyper['typeOf']>[] = [];
  let chain: bp.Formula | undefined;
  const isChain = (part: bp.Formula) => {
    if (part.kind !== 'equality' || part.operands.length < 3) return false;
    const typer = new ExpressionTyper(names);
    [chain, types] = [part, part.operands.map((operand) => typer.typeOf(operand))];
    return types.includes('int');
  };
  if (!formulas.some((formula) => contains(formula, isChain)) || !chain) return undefined;
  return {
    at: tokenOf(chain),
    message:
      types[0] === 'bool'
        ? "this chain of comparisons takes its integers first: 'b = x = y' is 'b = (x = y)'"
        : "this chain of comparisons groups to the left: 'x = y = z' is '(x = y) = z'",
    hint: "write parentheses, or 'x = y & y = z'",
  };
}

/** `g := l$` gives `g` a value that suits each other thread, and so any value if there is none. */
export function ownValueFromOthers(body: readonly bp.Statement[], names: Namespace): Pitfall | undefined {
  const isTheirs = ({ name }: bp.Identifier) =>
    name.endsWith('$') && !names.has(name) && names.locals?.get(name.slice(0, -1));
  for (const statement of body) {
    const command = commandOf(statement);
    if (command?.kind !== 'assign') continue;
    for (const [index, target] of command.targets.entries()) {
      const at = isTheirs(target) ? undefined : namesIn(command.values.slice(index, index + 1)).find(isTheirs);
      if (at)
        return {
          at,
          message: `with no other thread, '${at.name}' is arbitrary, and so is what '${target.name}' gets from it`,
          hint: 'to learn a value of another thread, let that thread write it to a global',
        };
    }
  }
  return undefined;
}

/** `assume ready();` looks as if it waited until `ready` says yes. */
export function waitingOnCall(body: readonly bp.Statement[]): Pitfall | undefined {
  const statement = body.find((each) => commandOf(each)?.kind === 'assume' && formulasIn(each).some(hasCall));
  if (statement?.kind !== 'simple') return undefined;
  return {
    at: { name: statement.command.kind, start: statement.start },
    message: "an 'assume' makes its calls once: a thread that it holds up does not call again",
    hint: "to wait, write 'while !(…) do skip; od', or put the 'assume' into the procedure",
  };
}
