import { cached, tick } from '@moped/system';
import type { CObject, Definition } from '../typing/tree.js';
import { Part } from './parts.js';
import type { PointsTo } from './points-to.js';

/**
 * Where a local is kept. A step of a pushdown system sees only the top frame, so a local that a callee may reach through
 * a pointer must be kept among the globals.
 *
 * - `frame`: no other frame ever points to it.
 * - `global`: its function has at most one frame at a time.
 * - `swapped`: its function is recursive, but no inner call can reach the outer one's. Each call saves the old value in
 *   its frame, and restores it at the end.
 * - `instances`: there are several copies, and each call takes a free one. That limits the depth.
 */
export type Residence = 'frame' | 'global' | 'swapped' | 'instances';

export class Residences {
  /** By local, the pointers in memory that may point into it. */
  private readonly holders = new Map<CObject, Set<Part>>();
  private readonly escaping = new Set<CObject>();
  private readonly escapingByOwner = new Map<Definition | undefined, CObject[]>();
  /** The locals that another thread may reach. */
  private readonly published = new Set<CObject>();
  private readonly callers = new Map<Definition, Definition[]>();
  private readonly ancestors = new Map<Definition, ReadonlySet<Definition>>();
  private readonly known = new Map<CObject, Residence>();

  constructor(private readonly pointsTo: PointsTo) {
    const { held, calls, routines } = pointsTo;
    for (const [caller, callees] of calls)
      for (const callee of callees) cached(this.callers, callee, () => []).push(caller);
    const pointees = new Map<CObject, Set<CObject>>();
    for (const [holder, targets] of held)
      for (const target of targets) {
        tick();
        if (!(target instanceof Part) || !target.object.block) continue;
        cached(this.holders, target.object, () => new Set()).add(holder);
        cached(pointees, holder.object, () => new Set()).add(target.object);
      }
    const spread = (marked: Set<CObject>, isExposed: (holder: CObject, local: CObject) => boolean) => {
      for (const [holder, locals] of pointees)
        for (const local of locals) if (isExposed(holder, local)) marked.add(local);
      for (const holder of marked) for (const local of pointees.get(holder) ?? []) marked.add(local);
    };
    spread(this.escaping, (holder, local) => !isPlainLocal(holder) || holder.owner !== local.owner);
    for (const local of this.escaping) cached(this.escapingByOwner, local.owner, () => []).push(local);
    const isStatic = (holder: CObject) => !holder.block && holder.role !== 'result';
    if (routines.size > 0)
      spread(
        this.published,
        (holder) => isStatic(holder) || (holder.role === 'parameter' && routines.has(holder.owner as Definition)),
      );
  }

  of(local: CObject): Residence {
    if (!this.escaping.has(local)) return 'frame';
    return cached(this.known, local, () => {
      const owner = local.owner as Definition;
      const above = this.ancestorsOf(owner);
      if ([...this.pointsTo.routines].some((routine) => routine === owner || above.has(routine))) return 'instances';
      if (!above.has(owner)) return 'global';
      // An inner call cannot get at the pointer if it is only in the outer frame, or in that of a helper which has returned.
      const isHarmless = ({ object }: Part) =>
        object.owner === owner
          ? isPlainLocal(object) && !this.escaping.has(object)
          : object.owner !== undefined &&
            (object.block !== undefined || object.role === 'result') &&
            !above.has(object.owner);
      return !this.isPublished(local) && [...this.holdersOf(local)].every(isHarmless) ? 'swapped' : 'instances';
    });
  }

  /** Its locals that are not kept in its frame. */
  escapingOf(owner: Definition): CObject[] {
    return this.escapingByOwner.get(owner) ?? [];
  }

  holdersOf(local: CObject): ReadonlySet<Part> {
    return this.holders.get(local) ?? new Set();
  }

  isPointedTo(local: CObject): boolean {
    return this.holders.has(local);
  }

  isPublished(local: CObject): boolean {
    return this.published.has(local);
  }

  /** The functions that have such locals. */
  get publishers(): Definition[] {
    return [...this.published].flatMap(({ owner }) => owner ?? []);
  }

  isCalled(definition: Definition): boolean {
    return this.callers.has(definition) || this.pointsTo.routines.has(definition);
  }

  /** The functions that may call it, directly or not. */
  ancestorsOf(definition: Definition): ReadonlySet<Definition> {
    return cached(this.ancestors, definition, () => {
      const found = new Set(this.callers.get(definition));
      for (const each of found) for (const caller of this.callers.get(each) ?? []) found.add(caller);
      tick(found.size);
      return found;
    });
  }
}

function isPlainLocal({ block, role }: CObject): boolean {
  return block !== undefined && role !== 'parameter';
}
