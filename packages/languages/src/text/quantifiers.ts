import { LIMITS, type LimitError, type Location, limitExceeded } from '@moped/system';

/** For an expression that passes `LIMITS.quantifiedConditions`. */
export function tooManyConditions(quantifier: Location): LimitError {
  const message = `these quantifiers expand to more than ${LIMITS.quantifiedConditions} conditions on variables`;
  return limitExceeded(message, quantifier, 'compare with the ends of the range, or test one arbitrary value in it');
}
