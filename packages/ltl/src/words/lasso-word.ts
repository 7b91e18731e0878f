/** The atoms that hold. */
export type Letter = ReadonlySet<number>;

/** The stem, then the loop for ever. The loop is not empty. */
export interface LassoWord {
  readonly stem: readonly Letter[];
  readonly loop: readonly Letter[];
}

/** Positions count through the stem and one turn of the loop. */
export function positionAfter(position: number, { stem, loop }: LassoWord): number {
  return position + 1 < stem.length + loop.length ? position + 1 : stem.length;
}
