import type * as bp from '../grammar/tree.js';
import type { Tables } from '../lowering/resolver.js';
import type { Frame } from '../lowering/variables.js';
import { equalityChain, ownValueFromOthers } from './expressions.js';
import { misspeltTarget, staleDeclaration, type UnreadLocals, unreadAmong } from './locals.js';
import type { Pitfall } from './pitfall.js';
import { formulasOf } from './uses.js';

/**
 * Looks at each definition as it is read. A generated program repeats its habits, so only one pitfall of each kind is
 * kept. What the skimmer takes can have none but an unread local.
 */
export class DefinitionPitfalls {
  private readonly unread: UnreadLocals[] = [];
  private chain: Pitfall | undefined;
  private stale: Pitfall | undefined;
  private fromOthers: Pitfall | undefined;

  constructor(private readonly tables: Tables) {}

  visitInitialValues(values: readonly bp.Formula[]): void {
    this.chain ??= equalityChain(values, undefined, this.tables);
  }

  visitBody(body: readonly bp.Statement[], frame: Frame, undeclared: readonly bp.Identifier[]): void {
    const { tables } = this;
    this.addUnread(unreadAmong(undeclared, body, frame, tables.variables), frame);
    this.chain ??= equalityChain(body.flatMap(formulasOf), frame, tables);
    this.stale ??= staleDeclaration(body, tables.poll);
    this.fromOthers ??= ownValueFromOthers(body, frame, tables);
  }

  addUnread(locals: readonly bp.Identifier[], frame: Frame): void {
    if (locals.length > 0) this.unread.push({ locals, frame });
  }

  all(): (Pitfall | undefined)[] {
    return [misspeltTarget(this.unread, this.tables.variables), this.chain, this.stale, this.fromOthers];
  }
}
