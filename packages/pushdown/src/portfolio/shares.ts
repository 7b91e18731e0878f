import { hasVariables, type Meter, type PushdownSystem, type Scope, SHARES } from '@moped/system';

/** What the shares go by. It is read off the declarations, so no statement is lowered. */
export interface Traits {
  readonly rules: number;
  /** It has variables, and none is an integer. */
  readonly isBoolean: boolean;
  /** The most Boolean scalars that one frame sees. */
  readonly booleans: number;
  /** Of its widest integer. */
  readonly integerBits: number;
  /** The same, or what its arrays count for, if that is more. */
  readonly dataBits: number;
  readonly hasArrays: boolean;
  /** Summaries would have to relate two copies of it. */
  readonly hasGlobalArray: boolean;
  /** Set by `ranges`, once it has a much narrower system to saturate. */
  isNarrowed: boolean;
}

export function traitsOf(system: PushdownSystem): Traits {
  const { globals, scopes } = system;
  const booleansIn = (scope: Scope) => scope.filter(({ type, array }) => type === 'bool' && !array).length;
  const arrayBitsIn = (scope: Scope) => scope.reduce((sum, { array, bits }) => (array ? sum + bits : sum), 0);
  const widestIn = (scope: Scope) => scope.reduce((most, { bits }) => Math.max(most, bits), 0);
  const inAnyScope = (measure: (scope: Scope) => number) =>
    scopes.reduce((most, scope) => Math.max(most, measure(scope)), 0);
  const isBoolean = (scope: Scope) => scope.every(({ type }) => type === 'bool');
  const integerBits = Math.max(widestIn(globals), inAnyScope(widestIn));
  const arrayBits = arrayBitsIn(globals) + inAnyScope(arrayBitsIn);
  return {
    rules: system.rules.count,
    isBoolean: hasVariables(system) && isBoolean(globals) && scopes.every(isBoolean),
    booleans: booleansIn(globals) + inAnyScope(booleansIn),
    integerBits,
    dataBits: Math.max(integerBits, arrayBits / SHARES.wideData.arrayBitsPerBit),
    hasArrays: arrayBits > 0,
    hasGlobalArray: globals.some(({ array }) => array !== undefined),
    isNarrowed: false,
  };
}

// The share of each attempt, for one stack. `SHARES` explains the numbers.

export function ofCubes(model: Traits, { work }: Meter): number {
  if (model.booleans <= SHARES.fewBits) return work === 0 ? SHARES.linear : 0;
  return bet(SHARES.cubesAtOnce, model, work) + bet(SHARES.cubesLater, model, work);
}

/** And of `ranges`. */
export function ofValues({ dataBits }: Traits): number {
  return ofWidth(dataBits);
}

export function ofPredicates({ integerBits, rules }: Traits): number {
  return ofWidth(integerBits) * Math.max(SHARES.predicates.floor, fading(SHARES.predicates.patience, rules));
}

export function ofRefinement(model: Traits, { work }: Meter): number {
  const suits = model.booleans <= SHARES.fewBits ? 0 : upTo(SHARES.refinement.fullSize, sizeOf(model));
  return Math.max(SHARES.longShot, suits * bet(SHARES.refinement, model, work));
}

export function ofForwards(model: Traits, own: Meter): number {
  if (model.hasGlobalArray || model.isNarrowed) return SHARES.secondBest;
  if (!model.isBoolean) return 1;
  if (model.booleans <= SHARES.fewBits && !model.hasArrays) return SHARES.linear;
  const { nodesPerTransition, firstTransitions, recoveryPerRule } = SHARES.forwards;
  const { bddNodes, transitions } = own.now();
  const health = fading(nodesPerTransition * (firstTransitions + transitions), bddNodes);
  return Math.max(health, upTo(recoveryPerRule * sizeOf(model), own.work));
}

export function ofBackwards({ isBoolean }: Traits, { work }: Meter): number {
  const { share, patience } = SHARES.backwards;
  return Math.max(SHARES.longShot, isBoolean ? share * fading(patience, work) : 0);
}

export function ofInlining({ hasGlobalArray, isNarrowed }: Traits): number {
  return !hasGlobalArray ? 0 : isNarrowed ? SHARES.secondBest : 1;
}

function bet(row: { share: number; patiencePerRule: number }, model: Traits, work: number): number {
  return row.share * fading(row.patiencePerRule * sizeOf(model), work);
}

function ofWidth(bits: number): number {
  return upTo(SHARES.wideData.fullWidth, bits) ** 6;
}

function sizeOf({ rules }: Traits): number {
  return rules + SHARES.leastSize;
}

/** From 1 towards 0, and a half when the patience is used up. */
function fading(patience: number, used: number): number {
  return 1 / (1 + (used / patience) ** 4);
}

/** From 0 to 1, which is reached once there is enough. */
function upTo(enough: number, amount: number): number {
  return Math.min(1, amount / enough);
}
