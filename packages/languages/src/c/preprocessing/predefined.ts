import { SourceText, tick } from '@moped/system';
import type { Files } from './files.js';
import { Lexer } from './lexer.js';
import { type Macros, macroNameOf, macroOf } from './macros.js';
import { type Messages, reporting } from './messages.js';

/** The date is fixed, so that a result does not depend on the day. */
const FIXED = new Map([
  ['__STDC__', '1'],
  ['__STDC_VERSION__', '201112L'],
  ['__STDC_HOSTED__', '1'],
  ['__STDC_UTF_16__', '1'],
  ['__STDC_UTF_32__', '1'],
  ['__DATE__', '"Jan  1 1970"'],
  ['__TIME__', '"00:00:00"'],
  ['__TIMESTAMP__', '"Thu Jan  1 00:00:00 1970"'],
  ['__has_attribute(name)', '0'],
  ['__has_c_attribute(name)', '0'],
  ['__has_builtin(name)', '0'],
]);

/** The last three are operators, which count as defined but are not replaced. */
const COMPUTED = [
  '__LINE__',
  '__FILE__',
  '__FILE_NAME__',
  '__BASE_FILE__',
  '__INCLUDE_LEVEL__',
  '__COUNTER__',
  '__has_include',
  '__has_include_next',
  '_Pragma',
];

export function builtInMacros(files: Files, messages: Messages): Macros {
  const definitions = new Map([...FIXED, ...COMPUTED.map((name) => [name, ''] as const)]);
  const macros = defined('<built-in>', definitions, true, files, messages);
  for (const [name, macro] of macros) if (COMPUTED.includes(name)) macros.set(name, { ...macro, isComputed: true });
  return macros;
}

export function givenMacros(definitions: ReadonlyMap<string, string>, files: Files, messages: Messages): Macros {
  return defined('<command line>', definitions, false, files, messages);
}

/** Adds the definitions as a file, for messages to point into. Each line is read alone, so none can spoil the next. */
function defined(
  name: string,
  definitions: ReadonlyMap<string, string>,
  isOurs: boolean,
  files: Files,
  messages: Messages,
): Macros {
  const macros: Macros = new Map();
  const lines = [...definitions].map(([head, text]) => `#define ${head} ${text}`.replace(/[\r\n]/g, ' '));
  let { start } = files.add(new SourceText(name, lines.join('\n')), isOurs);
  for (const line of lines) {
    tick();
    const [, directive, ...operands] = new Lexer(line, start, messages).restOfLine();
    const macro = reporting(messages, () => macroOf(macroNameOf(directive, operands), operands.slice(1)));
    if (macro) macros.set(macro.name.text, macro);
    start += line.length + 1;
  }
  return macros;
}
