import { type Head, type HeadSet, NONE, type RuleIndex, rulesByHead, TRUE, TripleIndex } from '@moped/system';
import type { Saturation } from '../saturation/saturation.js';

export interface HeadEdge {
  readonly from: number;
  readonly to: number;
  readonly rule: number;
  /** A step; a call that does not return; or a call with its return, by the ε-transition `summary`. */
  readonly kind: 'step' | 'call' | 'summary';
  readonly summary: number;
}

/**
 * The skeleton of the head reachability graph (Schwoon 2002, 3.2.1), without the variables. A run that never ends
 * follows an infinite path in it. Nodes are numbered as they are found; 0 is the start.
 */
export class HeadGraph {
  private readonly heads = new TripleIndex();
  private readonly index: RuleIndex;

  /** The saturation must have all summaries. Heads that `isPossible` refuses are left out. */
  constructor(
    readonly saturation: Saturation,
    private readonly accepting: HeadSet,
    private readonly isPossible: (control: number, symbol: number) => boolean,
  ) {
    this.index = rulesByHead(saturation.encoded.system);
    this.nodeOf(saturation.encoded.system.start);
  }

  get nodeCount(): number {
    return this.heads.count;
  }

  nodeOf({ control, symbol }: Head): number {
    return this.heads.intern(control, symbol, 0);
  }

  headOf(node: number): Head {
    return { control: this.heads.first(node), symbol: this.heads.second(node) };
  }

  isAccepting(node: number): boolean {
    return this.accepting.conditionAt(this.heads.first(node), this.heads.second(node)) === TRUE;
  }

  edgesFrom(from: number): HeadEdge[] {
    const { saturation, index } = this;
    const { nextControl, nextSymbol, savedSymbol } = saturation.encoded.system.rules;
    const edges: HeadEdge[] = [];
    const add = (control: number, symbol: number, rule: number, kind: HeadEdge['kind'], summary: number) => {
      if (this.isPossible(control, symbol))
        edges.push({ from, to: this.heads.intern(control, symbol, 0), rule, kind, summary });
    };
    for (
      let rule = index.first(this.heads.first(from), this.heads.second(from));
      rule !== NONE;
      rule = index.next(rule)
    ) {
      if (nextSymbol[rule] === NONE) continue;
      add(nextControl[rule], nextSymbol[rule], rule, savedSymbol[rule] === NONE ? 'step' : 'call', NONE);
      if (savedSymbol[rule] === NONE) continue;
      for (const summary of saturation.automaton.summariesOf(saturation.contextOf(rule)))
        add(saturation.automaton.from(summary), savedSymbol[rule], rule, 'summary', summary);
    }
    return edges;
  }

  /** By node, for all that can be reached from the nodes so far. */
  allEdges(): HeadEdge[][] {
    const edges: HeadEdge[][] = [];
    while (edges.length < this.nodeCount) {
      if ((edges.length & 0x3ff) === 0) this.saturation.encoded.meter.poll();
      edges.push(this.edgesFrom(edges.length));
    }
    return edges;
  }
}
