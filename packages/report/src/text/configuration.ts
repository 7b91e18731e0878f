import type { Frame, Values } from '@moped/checker';
import { printable } from './printable.js';

export function renderFrame({ name, labels = [], locals }: Pick<Frame, 'name' | 'labels' | 'locals'>): string {
  return printable([name, ...labels].join(':')) + renderValues(locals);
}

/** As a conjunction in parentheses, after a space. */
export function renderValues(values: Values): string {
  if (values.size === 0) return '';
  const terms: string[] = [];
  for (const [name, value] of values) {
    terms.push(typeof value === 'bigint' ? `${name}=${value}` : value ? name : `!${name}`);
  }
  return ` (${printable(terms.join(' & '))})`;
}
