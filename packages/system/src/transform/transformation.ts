import type { Move, Path, Valuation, Witness } from '../system/path.js';
import type { HeadSet, PushdownSystem } from '../system/system.js';
import { cached } from '../tables/memo.js';

/** A system made from a given one, with the way there for questions and the way back for paths. */
export interface Transformation {
  readonly system: PushdownSystem;
  /** The configurations that stand for a set of the given system's. */
  adopt(set: HeadSet): HeadSet;
  /** The control and the symbol of the given system that one stands for. Missing where the numbers stay. */
  parentControl?(control: number): number;
  parentSymbol?(symbol: number): number;
  /** The moves of the given system that a move stands for. */
  liftMove(move: Move): Move | Move[];
  /** The values with which a path begins: at the start, or after a push. Missing where the variables stay. */
  liftStart?(start: Valuation, push?: number): Valuation;
}

/** A witness of the new system as one of the given system's. Shared calls stay shared. */
export function liftWitness({ stem, loop }: Witness, { liftMove, liftStart }: Transformation): Witness {
  const lifted = new Map<Path, Path>();
  const liftPath = (path: Path, push?: number) =>
    cached(lifted, path, (): Path => ({ start: liftStart?.(path.start, push) ?? path.start, moves: [] }));
  const liftAll = (moves: readonly Move[]) =>
    moves.flatMap((move) => liftMove(move.call ? { ...move, call: liftPath(move.call, move.rule) } : move));
  const result = { stem: liftPath(stem), loop: loop && liftAll(loop) };
  for (const [path, copy] of lifted) copy.moves = liftAll(path.moves);
  return result;
}
