export { Prover } from './prover.js';
export { Calculator, rangeOfWidth } from './terms/calculator.js';
export { Conditions, type Conjunct } from './terms/conditions.js';
export { Formulas, holds } from './terms/formulas.js';
export { floorOf, gcd, gcdOfAll, larger, magnitude, smaller } from './terms/integers.js';
export { between, hull, type Intervals, union } from './terms/intervals.js';
export { Evaluation, Substitution } from './terms/substitution.js';
export { addTo, type Summands, scaled, Terms } from './terms/terms.js';
export {
  type Atom,
  type Form,
  type Formula,
  type Membership,
  type Part,
  partsOf,
  soleUnknown,
  type Term,
  type Unknown,
  unknownsOf,
} from './terms/types.js';
