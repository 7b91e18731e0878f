import type { Location } from '@moped/system';
import type { CToken, Place } from './tokens.js';

/** Where the preprocessor's mistakes go. */
export interface Messages {
  error(at: Place, message: string, hint?: string): void;
  warning(at: Place, message: string, hint?: string): void;
  locate(at: Place): Location;
}

/** Ends the reading of a directive. */
export class Mistake {
  constructor(
    readonly at: Place,
    readonly message: string,
    readonly hint?: string,
  ) {}
}

/** `last` is the place to point at if nothing was found. */
export function expected(what: string, found: CToken | undefined, last: Place): Mistake {
  return new Mistake(found ?? last, `expected ${what}, but ${found ? `found '${found.text}'` : 'the line ends'}`);
}

/** Does the work. If it throws a `Mistake`, reports that and gives undefined. */
export function reporting<T>(messages: Messages, work: () => T): T | undefined {
  try {
    return work();
  } catch (mistake) {
    if (!(mistake instanceof Mistake)) throw mistake;
    messages.error(mistake.at, mistake.message, mistake.hint);
    return undefined;
  }
}
