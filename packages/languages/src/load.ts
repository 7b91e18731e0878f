import { InputError, type Model } from '@moped/system';
import { PROGRAM_COMMENTS } from './bp/grammar/keyword-names.js';
import { lowerProgram } from './bp/reader.js';
import { lowerC } from './c/reader.js';
import type { LoweringContext } from './context.js';
import { type AutomatonFiles, lowerInstance } from './pdaaal/instance.js';
import { lowerPds } from './pds/lowering/lower.js';
import { type Input, type Language, languageOfName, recognise } from './recognition.js';
import { type Content, textChunks } from './text/decode.js';
import { SourceDecoder } from './text/source-decoder.js';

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

/** Reads the content once, front to back. Throws if it has errors. */
export function loadModel(
  { content, name, language, initial, final }: ModelSource,
  context: LoweringContext,
): LoadedModel {
  const chunks = textChunks(content, name);
  const stated = language ?? languageOfName(name);
  const input = stated ? { language: stated, chunks } : recognise(chunks);
  const model = lower(input, name, { initial, final }, context);
  context.diagnostics.throwErrors();
  return withLanguage(model, input.language);
}

function withLanguage(model: Model, language: Language): LoadedModel {
  const { widened } = model;
  return Object.assign(model, { language, widened: widened && (() => withLanguage(widened(), language)) });
}

function lower({ language, chunks }: Input, name: string, automata: AutomatonFiles, context: LoweringContext): Model {
  if (language === 'pdaaal') return lowerInstance(chunks, name, automata, context);
  if (automata.initial || automata.final)
    throw new InputError(`initial and final automata go with a system in PDAAAL's format, which ${name} is not`);
  if (language === 'c') return lowerC(chunks, name, context);
  if (language === 'pds') return lowerPds(chunks, name, context);
  return lowerProgram(new SourceDecoder(name, context.diagnostics, PROGRAM_COMMENTS).read(chunks), context);
}
