import { decodeBytes, peekChunks } from './text/decode.js';

export const LANGUAGES = ['bp', 'pds', 'pdaaal', 'c'] as const;
export type Language = (typeof LANGUAGES)[number];

const EXTENSIONS = new Map<string | undefined, Language>([
  ['bp', 'bp'],
  ['pds', 'pds'],
  ['json', 'pdaaal'],
  ['c', 'c'],
  ['i', 'c'],
  ['h', 'c'],
]);

/** Undefined if its extension names none. */
export const languageOfName = (name: string) => EXTENSIONS.get(/\.(\w+)$/.exec(name)?.[1].toLowerCase());

export const languageOfText = (text: string) => recognise([new TextEncoder().encode(text)]).language;

export interface Input {
  readonly language: Language;
  readonly chunks: Iterable<Uint8Array>;
}

const SAMPLE_BYTES = 1 << 16;
const MAX_SAMPLE_BYTES = 1 << 24;
/** Enough of the text after the comments to hold the first tokens. */
const OPENING_LENGTH = 200;

/** Tells the language from the first tokens. It looks further only if comments fill the sample. */
export function recognise(source: Iterable<Uint8Array>, length = SAMPLE_BYTES): Input {
  const { sample, chunks } = peekChunks(source, length);
  const text = decodeBytes(sample)
    .replace(/[#%][^\r\n]*|\/\/[^\r\n]*|\/\*.*?(\*\/|$)/gs, ' ')
    .trimStart();
  if (text.length < OPENING_LENGTH && sample.length === length && length < MAX_SAMPLE_BYTES)
    return recognise(chunks, 16 * length);
  if (/^(\{\s*["}]|\[)/.test(text)) return { language: 'pdaaal', chunks };
  if (looksLikeC(text, decodeBytes(sample))) return { language: 'c', chunks };
  // A procedure may be called `define`, `global` or `local`, so these count only with what follows them in a .pds.
  const isPds = /^(\(|(define|global|local)\s+\w|local\s*\([^)]*\)\s*(bool|int)\s|[\w.]+\s*<[^>]*>\s*-->)/.test(text);
  // A program may begin with `define` too.
  const isProgram =
    text.startsWith('define') && /\b(decl|begin)\s/.test(text) && !/-->|==>|\b(global|local)\s+(bool|int)\s/.test(text);
  return { language: isPds && !isProgram ? 'pds' : 'bp', chunks };
}

/** It has a function whose body is in braces, or includes a header. `text` is without the comments of any language. */
function looksLikeC(text: string, whole: string): boolean {
  // In C, a variable may be called `begin`, but no name follows it then.
  if (/\b(decl|begin)\s+[\w{$]|-->|==>/.test(text.slice(0, OPENING_LENGTH))) return false;
  if (/\bbegin\s+(?=[\w{$])[\s\S]*\bend\b|>\s*-->/.test(text)) return false;
  // In C, `%` is an operator.
  const code = whole.replace(/(#|\/\/)[^\r\n]*|\/\*.*?(\*\/|$(?![\r\n]))|^[ \t]*%[^\r\n]*/gms, ' ');
  const body = code.search(/\)\s*\{/);
  return (body >= 0 && code.includes(';', body)) || /^\s*#\s*include\s*[<"]/m.test(whole);
}
