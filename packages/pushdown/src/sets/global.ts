import { type Expression, finish, type HeadSet, type Meter, type PushdownSystem } from '@moped/system';
import { RepeatingHeads } from '../cycles/repeating-heads.js';
import { Analyses, fitsDiagrams, tooWideForDiagrams } from '../encoding/analyses.js';
import { Decoder } from '../encoding/decoding.js';
import { EncodedSystem } from '../encoding/encoded-system.js';
import { PostStar } from '../saturation/post-star.js';
import { PreStar } from '../saturation/pre-star.js';
import { goalOf } from '../solvers/reachability.js';
import type { Strategy } from '../strategy.js';

/** Saturations whose automata accept exactly a set of configurations, so they forget no variable. */
export class GlobalSearch {
  constructor(
    private readonly strategy: Strategy,
    private readonly meter: Meter,
  ) {}

  reachable(system: PushdownSystem): PostStar {
    const saturation = new PostStar(this.encode(system, 'computing post*'), {});
    finish(saturation.saturate());
    return saturation;
  }

  predecessors(system: PushdownSystem, target: HeadSet): PreStar {
    const saturation = new PreStar(this.encode(system, 'computing pre*'), {});
    finish(saturation.saturate(goalOf(saturation.encoded, target)));
    return saturation;
  }

  /** The configurations from which some run passes accepting heads for ever (Schwoon 2002, 3.2.2). */
  recurrent(system: PushdownSystem, accepting: HeadSet): PreStar {
    const saturation = new PreStar(this.encode(system, 'computing pre*'), {});
    finish(saturation.saturate());
    const repeating = new RepeatingHeads(saturation, accepting);
    for (const head of accepting.heads()) if (head.symbol >= 0) repeating.graph.nodeOf(head);
    finish(repeating.search(true));
    finish(saturation.saturate(repeating.goal()));
    return saturation;
  }

  /** Rewrites conditions at a system's symbols, or at NONE, without what is redundant in them. */
  simplifier(system: PushdownSystem): (condition: Expression, symbol: number) => Expression {
    const encoded = this.encode(system, 'drawing the set');
    const decoder = new Decoder(encoded, 'current');
    return (condition, symbol) => decoder.decode(encoded.condition(condition, symbol));
  }

  private encode(system: PushdownSystem, phase: string): EncodedSystem {
    const strategy: Strategy = {
      ...this.strategy,
      modRef: false,
      liveRanges: false,
      mapping: 'by-name',
      exhaustive: true,
    };
    this.meter.phase = phase;
    if (!fitsDiagrams(system)) throw tooWideForDiagrams();
    const encoded = new EncodedSystem(new Analyses(system, strategy), strategy, this.meter);
    encoded.prepare();
    return encoded;
  }
}
