import type { Diagnostic } from '@moped/checker';
import { type Language, languageOfName, languageOfText } from '@moped/checker/inspection';
import type { Workspace } from './workspace.js';

export const LANGUAGES: Readonly<Record<Language, { readonly title: string; readonly extension: string }>> = {
  bp: { title: 'a Boolean Program', extension: '.bp' },
  c: { title: 'C', extension: '.c' },
  pds: { title: 'a pushdown system', extension: '.pds' },
  pdaaal: { title: "PDAAAL's JSON", extension: '.json' },
};

type File = Pick<Workspace, 'name' | 'model'>;

export const languageOf = ({ name, model }: File) => languageOfName(name) ?? languageOfText(model);

export const isProgram = (file: File) => ['bp', 'c'].includes(languageOf(file));

/** Undefined while the text shows no sign of any. The checker would then take it for a Boolean Program. */
export function evidentLanguage(model: string): Language | undefined {
  const language = languageOfText(model);
  return language === 'bp' && !/\b(begin|decl|define)\b/.test(model.replaceAll('#define', '')) ? undefined : language;
}

/** Puts a note first if the errors in the model may be due to its name. */
export function withNoteOnName(diagnostics: readonly Diagnostic[], file: File): readonly Diagnostic[] {
  const [named, likely] = [languageOf(file), evidentLanguage(file.model) ?? languageOf(file)].map(
    (language) => LANGUAGES[language],
  );
  const hasErrors = diagnostics.some(
    ({ severity, location }) => severity === 'error' && location?.file.endsWith(file.name),
  );
  if (named === likely || !hasErrors) return diagnostics;
  const message = `the name ${file.name} chose the language, so the text is read as ${named.title}`;
  return [
    { severity: 'note', message, hint: `for ${likely.title}, let the name end in ${likely.extension}` },
    ...diagnostics,
  ];
}
