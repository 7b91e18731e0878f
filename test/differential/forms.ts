import { formsReached } from '../naive/bp/forms.js';
import { representatives } from '../naive/checking/reachability.js';
import { Runs } from '../naive/checking/runs.js';

export const INTEGER_FORMS = ['hexadecimal', 'bitwise &', 'bitwise ^', 'bitwise |', 'integer ?:', 'variable bound'];

export const COMMON_CALL_FORMS = [
  ...['assign', 'call', 'return', 'test', 'an argument'].map((place) => `call in ${place}`),
  ...['&', '|', '?:'].map((operator) => `call after ${operator}`),
  'operand left of a call',
  'result to a global index',
];

export const ALL_CALL_FORMS = [
  ...COMMON_CALL_FORMS,
  ...['assume', 'assert', 'print', 'a bound', 'an index', "a target's index"].map((place) => `call in ${place}`),
  ...['=>', 'schoose'].map((operator) => `call after ${operator}`),
  'result to a narrower target',
  'several results passed on',
];

/** For a campaign's `forms`. `reachedIn` gives the configurations that a program reaches. */
export function formsAmong(wanted, reachedIn = ({ model }) => representatives(new Runs(model))) {
  return {
    wanted,
    of: (subject) => [
      ...formsReached(subject.model, reachedIn(subject)),
      ...(/0x/.test(subject.text) ? ['hexadecimal'] : []),
    ],
  };
}
