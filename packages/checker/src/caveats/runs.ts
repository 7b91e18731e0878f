import { type FormulaTree, replaceAtoms } from '@moped/languages';
import type { BuchiAutomaton, Formula } from '@moped/ltl';
import type { HeadSet, Meter } from '@moped/system';
import { RUNS_END } from '../api/caveat-notes.js';
import type { Caveat } from '../api/caveats.js';
import type { Inquiry } from '../inquiry.js';
import {
  isQuantified,
  needsAll,
  partsOf,
  type Signed,
  signedOperands,
  signedParts,
} from '../properties/formula-parts.js';
import { hasNext, type Property } from '../properties/property.js';
import type { ReadFormula } from '../properties/propositions.js';
import { translateFormula } from '../properties/translation.js';
import type { Ending, Explorer, RunPattern } from './explorer.js';
import type { Look } from './looking.js';

/** The runs that would change a reassuring answer. */
export interface Counterexamples {
  /** What such a run does, as in "a run violates the formula". */
  readonly deed: string;
  pattern(meter: Meter): RunPattern;
}

export function counterexamplesTo({ violations, countsSteps }: Property, atoms: readonly HeadSet[]): Counterexamples {
  return { deed: 'violates the formula', pattern: () => ({ automaton: violations, atoms, countsSteps }) };
}

const EVERY_WORD: BuchiAutomaton = { initial: 0, accepting: [true], edges: [[{ guard: [[]], to: 0 }]] };
const EVERY_RUN: RunPattern = { automaton: EVERY_WORD, atoms: [], countsSteps: false };

const NO_RUN: Caveat = {
  kind: 'no-run',
  message: 'there is no run, so the verdict says nothing about the model',
  hint: 'every path is blocked sooner or later',
};

/** The runs that satisfy a part of the formula. */
export function patternOf({ atoms, indexOf }: ReadFormula, tree: FormulaTree, meter: Meter): RunPattern {
  const formula: Formula = replaceAtoms(tree, (atom) => ({ kind: 'atom', atom: indexOf(atom) }));
  return { automaton: translateFormula(formula, meter.poll), atoms, countsSteps: hasNext(formula) };
}

/** Runs that end and were ignored, or that there is no run at all. `hasSeenEnd` is what the check itself has noticed. */
export function uncheckedRuns(
  { options, model }: Inquiry,
  explorer: Explorer,
  wrong: Counterexamples,
  hasSeenEnd = false,
): Look {
  const ignoresEnds = options.finiteRuns !== 'stutter';
  const run = options.fair && model.threads ? 'fair run' : 'run';
  const caveatOf = (message: string, ending?: Ending): Caveat => ({
    kind: 'runs-end',
    message,
    hint: RUNS_END.hint,
    ...(ending?.location && { location: ending.location }),
  });
  return {
    whether: ignoresEnds ? 'some runs end' : 'there is any run',
    *search(meter) {
      if (ignoresEnds && hasSeenEnd) yield caveatOf(RUNS_END.message);
      const ending = ignoresEnds ? explorer.ending(undefined, meter) : undefined;
      if (!ending) {
        if (!explorer.hasRun(EVERY_RUN, meter)) yield NO_RUN;
        return;
      }
      yield caveatOf(`${RUNS_END.message}${ending.isDeadlock ? '; one ends in a deadlock' : ''}`, ending);
      const decisive = explorer.ending(wrong.pattern(meter), meter);
      const finding = decisive && `ends${decisive.isDeadlock ? ' in a deadlock' : ''}, and ${wrong.deed} if it counts`;
      if (finding) yield caveatOf(`${RUNS_END.message}; one ${finding}`, decisive);
      if (explorer.hasRun(EVERY_RUN, meter)) return;
      const one = decisive ? `; one of them${decisive.isDeadlock ? ' ends in a deadlock, and' : ''} ${wrong.deed}` : '';
      yield caveatOf(`every ${run} ends, so nothing was checked${one}`, decisive ?? ending);
    },
  };
}

/** Implications that hold only because their premise never does (Beer, Ben-David, Eisner and Rodeh's antecedent failure). */
export function vacuousPremises(claim: ReadFormula, explorer: Explorer): Look[] {
  const looks = new Map<string, Look>();
  for (const premise of signedParts(claim.tree).flatMap(premisesOf)) {
    const { span } = premise;
    const text = `'${claim.source.text.slice(span.start, span.end)}'`;
    if (looks.has(text) || premise.kind === 'constant' || partsOf(premise).some(isQuantified)) continue;
    looks.set(text, {
      whether: `${text} ever holds`,
      *search(meter) {
        const sometime = patternOf(claim, { kind: 'unary', operator: 'F', operand: premise, span }, meter);
        if (explorer.hasRun(sometime, meter) || !explorer.hasRun(EVERY_RUN, meter)) return;
        yield {
          kind: 'vacuous',
          message: `${text} never holds in the runs that were checked, so what it implies was never put to the test`,
          hint: 'see that it is the proposition you mean, and that the model can get there',
          location: claim.source.locate(span),
        };
      },
    });
  }
  return [...looks.values()];
}

/** The `a` of a claimed `a -> b` or `!a || b`. With `a -> false`, that it never holds is the very claim. */
function premisesOf(part: Signed): FormulaTree[] {
  const { tree, isTrue } = part;
  if (isTrue || !needsAll(part)) return [];
  if (tree.kind === 'binary') return tree.right.kind === 'constant' ? [] : [tree.left];
  const operands = signedOperands(part).map((operand) => operand.tree);
  const negated = operands.flatMap((each) => (each.kind === 'unary' && each.operator === '!' ? each.operand : []));
  return negated.length < operands.length ? negated : [];
}
