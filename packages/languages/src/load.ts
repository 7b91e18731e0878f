import { InputError, type Model } from '@moped/system';
import { PROGRAM_COMMENTS } from './bp/grammar/keyword-names.js';
import { lowerProgram } from './bp/reader.js';
import { lowerC } from './c/reader.js';
import type { LoweringContext } from './context.js';
import { type AutomatonFiles, lowerInstance } from './pdaaal/instance.js';
import { lowerPds } from './pds/lowering/lower.js';
import { type Content, decodeBytes, peekChunks, textChunks } from './text/decode.js';
import { SourceDecoder } from './text/source-decoder.js';

export const LANGUAGES = ['bp', 'pds', 'pdaaal', 'c'] as const;
type Language = (typeof LANGUAGES)[number];

export interface LoadedModel extends Model {
  readonly language: Language;
  readonly widened?: () => LoadedModel;
}
export interface ModelSource extends AutomatonFiles {
  readonly content: Content;
  readonly name: string;
  /** Otherwise the extension tells, or else the first tokens. */
  readonly language?: Language;
}

const EXTENSIONS = new Map<string | undefined, Language>([
  ['bp', 'bp'],
  ['pds', 'pds'],
  ['json', 'pdaaal'],
  ['c', 'c'],
  ['i', 'c'],
  ['h', 'c'],
]);

/** Reads the content once, front to back. Throws if it has errors. */
export function loadModel(
  { content, name, language, initial, final }: ModelSource,
  context: LoweringContext,
): LoadedModel {
  const chunks = textChunks(content, name);
  const stated = language ?? EXTENSIONS.get(/\.(\w+)$/.exec(name)?.[1].toLowerCase());
  const input = stated ? { language: stated, chunks } : recognise(chunks);
  const model = lower(input, name, { initial, final }, context);
  context.diagnostics.throwErrors();
  return withLanguage(model, input.language);
}

function withLanguage(model: Model, language: Language): LoadedModel {
  const { widened } = model;
  return Object.assign(model, { language, widened: widened && (() => withLanguage(widened(), language)) });
}

interface Input {
  readonly language: Language;
  readonly chunks: Iterable<Uint8Array>;
}

function lower({ language, chunks }: Input, name: string, automata: AutomatonFiles, context: LoweringContext): Model {
  if (language === 'pdaaal') return lowerInstance(chunks, name, automata, context);
  if (automata.initial || automata.final)
    throw new InputError(`initial and final automata go with a system in PDAAAL's format, which ${name} is not`);
  if (language === 'c') return lowerC(chunks, name, context);
  if (language === 'pds') return lowerPds(chunks, name, context);
  return lowerProgram(new SourceDecoder(name, context.diagnostics, PROGRAM_COMMENTS).read(chunks), context);
}

const SAMPLE_BYTES = 1 << 16;
const MAX_SAMPLE_BYTES = 1 << 24;
/** Enough of the text after the comments to hold the first tokens. */
const OPENING_LENGTH = 200;

/** Looks further only if comments fill the sample. */
function recognise(source: Iterable<Uint8Array>, length = SAMPLE_BYTES): Input {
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

/** It has a function whose body is in braces, or includes a header. `text` is without comments and directives. */
function looksLikeC(text: string, whole: string): boolean {
  if (/\b(decl|begin)\s|-->|==>/.test(text.slice(0, OPENING_LENGTH)) || /\bbegin\s[\s\S]*\bend\b|>\s*-->/.test(text))
    return false;
  return /\w\s*\([^(){}]*\)\s*\{[\s\S]*;/.test(text) || /^\s*#\s*include\s*[<"]/m.test(whole);
}
