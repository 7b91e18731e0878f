import type { Diagnostic } from '@moped/checker';
import { type Language, languageOfName, languageOfText } from '@moped/checker/inspection';
import type { ModelFile } from './workspace.js';

export const LANGUAGES: Readonly<Record<Language, { readonly title: string; readonly extension: string }>> = {
  bp: { title: 'a Boolean Program', extension: '.bp' },
  c: { title: 'C', extension: '.c' },
  pds: { title: 'a pushdown system', extension: '.pds' },
  pdaaal: { title: "PDAAAL's JSON", extension: '.json' },
};

export const languageOf = ({ name, model }: ModelFile) => languageOfName(name) ?? languageOfText(model);

export const isProgram = (file: ModelFile) => ['bp', 'c'].includes(languageOf(file));

/** Can `-r` do without a target? */
export const hasOwnTarget = (file: ModelFile) => languageOf(file) === 'pdaaal' || file.model.includes('SLIC_ERROR');

/** Undefined while the text shows no sign of any. The checker would then take it for a Boolean Program. */
export function evidentLanguage(model: string): Language | undefined {
  const language = languageOfText(model);
  return language === 'bp' && !/\b(begin|decl|define)\b/.test(model.replaceAll('#define', '')) ? undefined : language;
}

/** A note, if the model's errors may be due to its name. */
export function notesOnName(diagnostics: readonly Diagnostic[], file: ModelFile): Diagnostic[] {
  const named = languageOf(file);
  const likely = evidentLanguage(file.model) ?? named;
  const hasErrors = diagnostics.some(
    ({ severity, location }) => severity === 'error' && location?.file.endsWith(file.name),
  );
  if (named === likely || !hasErrors) return [];
  const message = `the name ${file.name} chose the language, so the text is read as ${LANGUAGES[named].title}`;
  const hint = `for ${LANGUAGES[likely].title}, let the name end in ${LANGUAGES[likely].extension}`;
  return [{ severity: 'note', message, hint }];
}
