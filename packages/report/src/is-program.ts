import type { Result } from '@moped/checker';

/** Has the model statements and procedures, in place of rules and stack symbols? */
export function isProgram({ language }: Pick<Result['model'], 'language'>): boolean {
  return language === 'bp' || language === 'c';
}
