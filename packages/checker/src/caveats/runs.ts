import { type FormulaTree, replaceAtoms } from '@moped/languages';
import type { BuchiAutomaton, Formula } from '@moped/ltl';
import { type HeadSet, type Meter, PRICES } from '@moped/system';
import { RUNS_END } from '../api/caveat-notes.js';
import type { Caveat } from '../api/caveats.js';
import { fairnessOf } from '../fairness.js';
import type { Inquiry } from '../inquiry.js';
import {
  isPropositional,
  isQuantified,
  needsAll,
  partsOf,
  type Signed,
  signedOperands,
  signedParts,
} from '../properties/formula-parts.js';
import { hasNext, type Property } from '../properties/property.js';
import { quote, type ReadFormula } from '../properties/propositions.js';
import { translateFormula } from '../properties/translation.js';
import type { Ending, Explorer, RunPattern } from './explorer.js';
import type { Look } from './looking.js';

/** The runs that would change a reassuring answer. */
export interface Counterexamples {
  /** What such a run does, as in "a run violates the formula". */
  readonly what: string;
  pattern(meter: Meter): RunPattern;
}

export function counterexamplesTo({ violations, countsSteps }: Property, atoms: readonly HeadSet[]): Counterexamples {
  return { what: 'violates the formula', pattern: () => ({ automaton: violations, atoms, countsSteps }) };
}

const EVERY_WORD: BuchiAutomaton = { initial: 0, accepting: [true], edges: [[{ guard: [[]], to: 0 }]] };
const EVERY_RUN: RunPattern = { automaton: EVERY_WORD, atoms: [], countsSteps: false };

/** The runs that satisfy a formula over the claim's atoms. */
export function patternOf({ atoms, indexOf }: ReadFormula, tree: FormulaTree, meter: Meter): RunPattern {
  const formula: Formula = replaceAtoms(tree, (atom) => ({ kind: 'atom', atom: indexOf(atom) }));
  return {
    automaton: translateFormula(formula, () => meter.spend(PRICES.translateFormula)),
    atoms,
    countsSteps: hasNext(formula),
  };
}

/** Runs that end and were ignored, or that there is no run at all. `hasSeenEnd` is what the check itself has noticed. */
export function uncheckedRuns(
  inquiry: Inquiry,
  explorer: Explorer,
  all: readonly Counterexamples[],
  hasSeenEnd = false,
): Look {
  const ignoresEnds = inquiry.options.finiteRuns !== 'stutter';
  const caveatOf = (message: string, ending?: Ending): Caveat => ({
    kind: 'runs-end',
    message,
    hint: RUNS_END.hint,
    ...(ending?.location && { location: ending.location }),
  });
  function decisiveEnding(meter: Meter) {
    for (const { what, pattern } of all) {
      const ending = explorer.ending(pattern(meter), meter);
      if (ending) return { ...ending, what: `${ending.isDeadlock ? 'ends in a deadlock, and ' : ''}${what}` };
    }
    return undefined;
  }
  return {
    whether: ignoresEnds ? 'some runs end' : 'there is any run',
    *search(meter) {
      if (ignoresEnds && hasSeenEnd) yield caveatOf(RUNS_END.message);
      const ending = ignoresEnds ? explorer.ending(undefined, meter) : undefined;
      if (!ending) {
        if (!explorer.hasRun(EVERY_RUN, meter)) yield noRun(inquiry);
        return;
      }
      yield caveatOf(`${RUNS_END.message}${ending.isDeadlock ? '; one ends in a deadlock' : ''}`, ending);
      const decisive = decisiveEnding(meter);
      if (decisive)
        yield caveatOf(`${RUNS_END.message}; one ${decisive.isDeadlock ? '' : 'that ends '}${decisive.what}`, decisive);
      if (explorer.hasRun(EVERY_RUN, meter)) return;
      const one = decisive ? `; one of them ${decisive.what}` : '';
      yield caveatOf(`every ${countedRun(inquiry)} ends, so nothing was checked${one}`, decisive ?? ending);
    },
  };
}

/** Such as `fair run within the bounds`. */
function countedRun({ options, model, caveats }: Inquiry): string {
  const isBounded = caveats.some(({ kind }) => kind === 'bound');
  return `${fairnessOf(options) && model.threads ? 'fair ' : ''}run${isBounded ? ' within the bounds' : ''}`;
}

function noRun(inquiry: Inquiry): Caveat {
  const { options, model } = inquiry;
  const isFair = fairnessOf(options) && model.threads;
  const hint = !isFair
    ? 'every path is blocked sooner or later'
    : options.contexts === undefined
      ? 'a thread that gets its turns fails an assertion sooner or later; --assertions shows where'
      : 'under --contexts only one thread can move for ever, which is unfair to another that could';
  return {
    kind: 'no-run',
    message: `there is no ${countedRun(inquiry)}, so the verdict says nothing about the model`,
    hint,
  };
}

/** Implications that hold only because their premise never does (Beer, Ben-David, Eisner and Rodeh's antecedent failure). */
export function vacuousPremises(claim: ReadFormula, explorer: Explorer): Look[] {
  const looks = new Map<string, Look>();
  for (const premise of signedParts(claim.tree).flatMap(premisesOf)) {
    const { span } = premise;
    const text = quote(claim, premise);
    if (looks.has(text) || premise.kind === 'constant' || partsOf(premise).some(isQuantified)) continue;
    looks.set(text, {
      whether: `${text} ever holds`,
      *search(meter) {
        const sometime = patternOf(claim, { kind: 'unary', operator: 'F', operand: premise, span }, meter);
        if (explorer.hasRun(sometime, meter) || !explorer.hasRun(EVERY_RUN, meter)) return;
        yield {
          kind: 'vacuous',
          message: `${text} never holds in the runs that were checked, so what depends on it was never put to the test`,
          hint: 'see that it is the proposition you mean, and that the model can get there',
          location: claim.sourceOf(premise).locate(span),
        };
      },
    });
  }
  return [...looks.values()];
}

/** The `a` of a claimed `a -> b`, `!a || b` or `!(a && <>b)`. With `a -> false`, that it never holds is the very claim. */
function premisesOf(part: Signed): FormulaTree[] {
  const { tree, isTrue } = part;
  if (!needsAll(part)) return [];
  if (tree.kind === 'binary') return tree.right.kind === 'constant' ? [] : [tree.left];
  const operands = signedOperands(part).map((operand) => operand.tree);
  const premises = isTrue
    ? operands.filter(isPropositional)
    : operands.flatMap((each) => (each.kind === 'unary' && each.operator === '!' ? each.operand : []));
  return premises.length < operands.length ? premises : [];
}
