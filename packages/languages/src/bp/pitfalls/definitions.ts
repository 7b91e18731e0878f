import type * as bp from '../grammar/tree.js';
import { Namespace } from '../typing/namespace.js';
import { equalityChain, ownValueFromOthers, waitingOnCall } from './expressions.js';
import { misspeltTarget, staleDeclaration, type UnreadLocals, unreadAmong } from './locals.js';
import type { Pitfall } from './pitfall.js';
import { commandOf, formulasIn, namesIn } from './uses.js';

/**
 * Looks at each definition as it is read. A generated program repeats its habits, so only one pitfall of each kind is
 * kept. What the skimmer takes can have none but an unread local.
 */
export class DefinitionPitfalls {
  /** With threads, by where a call starts, the globals among its arguments. */
  readonly globalArguments = new Map<number, readonly bp.Identifier[]>();
  private readonly unread: UnreadLocals[] = [];
  private chain: Pitfall | undefined;
  private stale: Pitfall | undefined;
  private fromOthers: Pitfall | undefined;
  private waiting: Pitfall | undefined;

  constructor(private readonly outside: Namespace) {}

  visitInitialValues(values: readonly bp.Formula[]): void {
    this.chain ??= equalityChain(values, this.outside);
  }

  visitBody(body: readonly bp.Statement[], names: Namespace, undeclared: readonly bp.Identifier[]): void {
    this.addUnread(unreadAmong(undeclared, body, names), names.locals);
    this.chain ??= equalityChain(body.flatMap(formulasIn), names);
    this.stale ??= staleDeclaration(body);
    if (!names.globals.mayStartThreads()) return;
    this.waiting ??= waitingOnCall(body);
    this.fromOthers ??= ownValueFromOthers(body, names);
    for (const statement of body) {
      const call = commandOf(statement);
      if (call?.kind !== 'call') continue;
      const globals = namesIn(call.values).filter(({ name }) => names.isGlobalVariable(name));
      this.globalArguments.set((call.targets[0] ?? call.callee).start, globals);
    }
  }

  addUnread(locals: readonly bp.Identifier[], all: Namespace['locals']): void {
    if (locals.length > 0) this.unread.push({ locals, names: new Namespace(this.outside.globals, all) });
  }

  all(): (Pitfall | undefined)[] {
    return [misspeltTarget(this.unread), this.chain, this.stale, this.fromOthers, this.waiting];
  }
}
