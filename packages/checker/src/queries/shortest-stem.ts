import { type BuchiAutomaton, statesAccepting } from '@moped/ltl';
import { findPath } from '@moped/pushdown';
import {
  and,
  type BuchiProduct,
  type Configuration,
  cached,
  depthOf,
  type Execution,
  type Expression,
  endOf,
  FALSE,
  type Head,
  type HeadSet,
  hasValue,
  InternalError,
  type Layer,
  localsOf,
  type Machine,
  NONE,
  or,
  replayWitness,
  unfold,
  type Witness,
  withEarliestLoop,
} from '@moped/system';
import type { Inquiry } from '../inquiry.js';
import { wordsOf } from '../traces/word.js';

/** A lasso of a Büchi product. */
export interface AcceptedRun {
  readonly witness: Witness;
  readonly product: BuchiProduct;
  /** The product as a layer. */
  readonly layer: Layer;
  readonly automaton: BuchiAutomaton;
  /** The automaton's atoms, if the model alone decides them and it has no links. */
  readonly atoms: readonly HeadSet[] | undefined;
}

/** A place where a stem can join the loop. */
interface Junction {
  readonly move: number;
  readonly condition: Expression;
  /** By state: does the automaton accept the loop from here? */
  readonly accepts: (state: number) => boolean;
}

/**
 * The lasso with a lightest stem to its loop. The product's own stem may be longer, since the automaton can take
 * some turns of the loop to settle.
 */
export function withShortestStem(inquiry: Inquiry, machine: Machine, run: AcceptedRun): Execution {
  const {
    product,
    layer,
    witness: { loop = [] },
  } = run;
  const junctions = junctionsOf(machine, run);
  const junctionsAt = ({ control, symbol }: Head) =>
    junctions
      .get(keyOf(product, { control, symbol }))
      ?.filter(({ accepts }) => accepts(product.automatonState({ control, symbol }))) ?? [];
  const conditions = new Map<string, Expression>();
  const marked: HeadSet = {
    heads: product.heads,
    conditionAt: (control, symbol) =>
      symbol === NONE
        ? FALSE
        : cached(conditions, `${control} ${symbol}`, () =>
            or(junctionsAt({ control, symbol }).map(({ condition }) => condition)),
          ),
  };
  const { strategy, meter } = inquiry;
  const weights = layer.adoptWeights(inquiry.weightsFor(machine.model));
  const stem = findPath({ system: product.system, marked, strategy, meter, traced: true, weights }).witness?.stem;
  const end = stem && replayWitness(machine, layer.lift({ stem })).end;
  const junction =
    end && junctionsAt(endOf(product.system, stem)).find(({ condition }) => machine.holds(condition, end));
  if (!junction) throw new InternalError('the loop that was found cannot be reached');
  const turned = [...loop.slice(junction.move), ...loop.slice(0, junction.move)];
  const lasso = replayWitness(machine, layer.lift({ stem, loop: turned }));
  return lasso.drift ? lasso : withEarliestLoop(machine, lasso);
}

/** Those outside completed calls, by the head without the automaton's state. */
function junctionsOf(
  machine: Machine,
  { witness, product, layer, automaton, atoms }: AcceptedRun,
): Map<string, Junction[]> {
  const { rules } = product.system;
  const moves = witness.loop ?? [];
  const { end, loop = [], drift } = replayWitness(machine, layer.lift(witness), { asFound: true });
  const passages = [...unfold(machine, end, loop, () => true)];
  const stretches = passages.map(({ before, transition }) => ({ from: before, transitions: [transition] }));
  const states = atoms && !drift ? statesAccepting(automaton, wordsOf(machine, stretches, atoms)) : undefined;

  const growth = depthOf(passages[passages.length - 1].after.top) - depthOf(end.top);
  let lowestLater =
    passages.reduce((lowest, { before }) => Math.min(lowest, depthOf(before.top)), depthOf(end.top)) + growth;
  const junctions = new Map<string, Junction[]>();
  for (const [at, { before }] of [...passages.entries()].reverse()) {
    if (depthOf(before.top) > lowestLater) continue;
    lowestLater = depthOf(before.top);
    const move = at % moves.length;
    const head = { control: rules.control[moves[move].rule], symbol: rules.symbol[moves[move].rule] };
    const accepts = (state: number) => states?.[at][state] ?? state === product.automatonState(head);
    cached(junctions, keyOf(product, head), () => []).push({ move, condition: valuesAt(machine, before), accepts });
  }
  return junctions;
}

function keyOf(product: BuchiProduct, { control, symbol }: Head): string {
  return `${product.parentControl(control)} ${product.parentSymbol(symbol)}`;
}

function valuesAt(machine: Machine, at: Configuration): Expression {
  const { system } = machine.model;
  const values = [...at.globals, ...(at.top?.locals ?? [])];
  const variables = [...system.globals, ...(at.top ? localsOf(system, at.top.symbol) : [])];
  return and(
    variables.flatMap((variable, index) =>
      variable.hidden && !machine.isHidden(at) ? [] : hasValue(variable, values[index]),
    ),
  );
}
