const CODES = {
  strong: '1',
  faint: '2',
  error: '1;31',
  warning: '1;33',
  caveat: '1;33',
  note: '1;36',
  value: '32',
  place: '34',
};

export type Paint = (style: keyof typeof CODES, text: string) => string;

/** Marks text up for a terminal, or leaves it alone. */
export function palette(colour: boolean | undefined): Paint {
  return (style, text) => (colour && text ? `\x1b[${CODES[style]}m${text}\x1b[0m` : text);
}
