import type { Values } from '../api/result.js';

/** Remembers the last rendering, since most steps of a trace leave the globals as they were. */
export function cachingLast(render: (values: Values) => string): (values: Values) => string {
  let last: Values | undefined;
  let text = '';
  return (values) => {
    if (values !== last) [last, text] = [values, render(values)];
    return text;
  };
}
