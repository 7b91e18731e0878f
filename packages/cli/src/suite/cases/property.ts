import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { decodeText } from '@moped/checker';
import { withRegularFile } from './files.js';

/** The check that decides one of SV-COMP's properties. */
export interface PropertyCheck {
  readonly arguments: string;
  /** The verdict which says that the property holds. */
  readonly holdsIf: 'YES' | 'NO';
}

/** These patterns are for text without white space. */
const SPECIFICATION = /^CHECK\(init\((\w+)\(\)\),LTL\((.*)\)\)$/;
const NEVER_CALLED = /^G!call\((\w+)\(\)\)$/;

/** The formulas in SV-COMP's own property files, for tasks that were copied without them. */
const STANDARD_FORMULAS = new Map([
  ['unreach-call.prp', 'G!call(reach_error())'],
  ['no-overflow.prp', 'G!overflow'],
  ['termination.prp', 'Fend'],
]);
const OTHER_STANDARD_FILES = /^(valid-mem(safety|cleanup)|no-data-race|def-behavior|coverage-[a-z-]+)\.prp$/;

/** Nothing for a property that we do not check. Throws InputError if it cannot be told what the property is. */
export function checkOfProperty(path: string): PropertyCheck | undefined {
  if (!existsSync(path)) {
    const formula = STANDARD_FORMULAS.get(basename(path));
    if (formula) return checkOfFormula(formula);
    if (OTHER_STANDARD_FILES.test(basename(path))) return undefined;
  }
  const text = withRegularFile(path, ({ content, name }) => decodeText(content, name));
  const [, entry, formula = ''] = SPECIFICATION.exec(text.replace(/\s/g, '')) ?? [];
  const check = checkOfFormula(formula);
  return check && entry !== 'main' ? { ...check, arguments: `${check.arguments} --entry ${entry}` } : check;
}

function checkOfFormula(formula: string): PropertyCheck | undefined {
  const callee = NEVER_CALLED.exec(formula)?.[1];
  if (callee) return { arguments: `-r call(${callee}) --allow-absent-atoms`, holdsIf: 'NO' };
  if (formula === 'Fend') return { arguments: '--termination', holdsIf: 'YES' };
  if (formula === 'G!overflow') return { arguments: '--assertions --checks overflow', holdsIf: 'NO' };
  return undefined;
}
