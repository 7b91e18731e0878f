import type { Poll } from './errors/limits.js';

interface Measured {
  readonly count: number;
  readonly bytes: number;
}

interface Diagrams {
  statistics(): { variables: number; nodes: number; peakNodes: number; bytes: number };
}

/** Follows a run through its phases, diagrams and automata: for progress, limits and statistics. */
export class Meter {
  phase = 'starting';
  private bdd: Diagrams | undefined;
  private automaton: Measured | undefined;
  private readonly peak = { transitions: 0, bddVariables: 0, peakBddNodes: 0 };

  constructor(readonly poll: Poll = () => {}) {}

  watchDiagrams(bdd: Diagrams): void {
    this.peaks();
    this.bdd = bdd;
  }

  watchAutomaton(automaton: Measured): void {
    this.peaks();
    this.automaton = automaton;
  }

  now(): { transitions: number; bddNodes: number; bytes: number } {
    const diagrams = this.bdd?.statistics();
    return {
      transitions: this.automaton?.count ?? 0,
      bddNodes: diagrams?.nodes ?? 0,
      bytes: (diagrams?.bytes ?? 0) + (this.automaton?.bytes ?? 0),
    };
  }

  peaks(): { transitions: number; bddVariables: number; peakBddNodes: number } {
    const { peak } = this;
    const diagrams = this.bdd?.statistics();
    peak.transitions = Math.max(peak.transitions, this.automaton?.count ?? 0);
    peak.bddVariables = Math.max(peak.bddVariables, diagrams?.variables ?? 0);
    peak.peakBddNodes = Math.max(peak.peakBddNodes, diagrams?.variables ? diagrams.peakNodes : 0);
    return { ...peak };
  }
}
