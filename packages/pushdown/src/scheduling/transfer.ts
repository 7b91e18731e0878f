import { cached, tick } from '@moped/system';

/** Maps, arrays and plain objects, in which a list of one number stands for the object with that number. */
export type Flat = (Map<unknown, unknown> | unknown[] | Record<string, unknown>)[];

/**
 * Plain data in a form that can go to another thread, however deep it is. What is shared stays so. The objects that are
 * `known` on both sides are not copied, and have the first numbers.
 */
export function flatten(root: unknown, known: readonly object[]): Flat {
  const numbers = new Map(known.map((object, number) => [object, number]));
  const open: object[] = [[root]];
  const refer = (value: unknown) =>
    typeof value === 'object' && value ? [cached(numbers, value, () => known.length + open.push(value) - 1)] : value;
  const flat: Flat = [];
  for (const object of open) {
    tick();
    if (object instanceof Map) flat.push(new Map(Array.from(object, ([key, value]) => [refer(key), refer(value)])));
    else if (Array.isArray(object)) flat.push(object.map(refer));
    else flat.push(Object.fromEntries(Object.entries(object).map(([key, value]) => [key, refer(value)])));
  }
  return flat;
}

/** It uses up `flat`. */
export function unflatten(flat: Flat, known: readonly object[]): unknown {
  const resolve = (value: unknown) =>
    Array.isArray(value) ? (known[value[0]] ?? flat[value[0] - known.length]) : value;
  for (const object of flat) {
    tick();
    if (object instanceof Map) {
      const entries = [...object];
      object.clear();
      for (const [key, value] of entries) object.set(resolve(key), resolve(value));
    } else for (const [key, value] of Object.entries(object)) Reflect.set(object, key, resolve(value));
  }
  return (flat[0] as unknown[])[0];
}
