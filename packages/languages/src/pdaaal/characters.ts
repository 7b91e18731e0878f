// The bundler writes constants into the code that uses them only from a file without imports.

export const TAB = 9;
export const LF = 10;
export const CR = 13;
export const SPACE = 32;
export const QUOTE = 34;
export const STAR = 42;
export const COMMA = 44;
export const ZERO = 48;
export const NINE = 57;
export const COLON = 58;
export const OPEN_LIST = 91;
export const BACKSLASH = 92;
export const CLOSE_LIST = 93;
export const OPEN = 123;
export const CLOSE = 125;
export const TILDE = 126;

/** Indices into `RULE_KEYS`. */
export const TO = 0;
export const WEIGHT = 1;
export const POP = 2;
export const SWAP = 3;
export const PUSH = 4;

/** The first and the last four bytes of those keys with their quotes, the first byte lowest. */
export const TO_WORD = 0x226f7422;
export const POP_START = 0x706f7022;
export const SWAP_START = 0x61777322;
export const SWAP_END = 0x22706177;
export const PUSH_START = 0x73757022;
export const PUSH_END = 0x22687375;
export const WEIGHT_START = 0x69657722;
export const WEIGHT_END = 0x22746867;

/** The most digits that are sure to give a safe integer. */
export const SAFE_DIGITS = 15;

export const RULE_KEYS = ['to', 'weight', 'pop', 'swap', 'push'];
