/** No symbol, no rule, no entry. */
export const NONE = -1;
