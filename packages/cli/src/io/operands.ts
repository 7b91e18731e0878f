import { existsSync } from 'node:fs';
import { inputError } from '@moped/system';
import type { Request } from '../arguments/request.js';
import { inheritedDescriptor } from './input.js';

const isInput = (path: string) => inheritedDescriptor(path) !== undefined || existsSync(path);

/** Throws if the model is no file, and the query is one. */
export function refuseSwappedOperands({ model: { path }, query }: Request): void {
  if (typeof query === 'string') return;
  const text = 'formula' in query ? query.formula : 'target' in query ? query.target : undefined;
  if (text === undefined || isInput(path) || !isInput(text)) return;
  throw inputError(
    `cannot read ${path}: no such file or directory`,
    `swap the two: the model comes first, as in ${text} '${path}'`,
  );
}
