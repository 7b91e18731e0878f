import type { Configuration, ConfigurationSet } from '@moped/checker';
import { renderAutomatonText } from './automaton.js';
import { renderFrame, renderValues } from './configuration.js';
import { printable } from './printable.js';

/** Some of the set's shortest members, then the automaton that accepts all. */
export function* renderSet(set: ConfigurationSet, shortest: readonly Configuration[]): Iterable<string> {
  if (set.isEmpty()) return yield 'The set is empty.\n';
  yield 'Shortest members:\n';
  for (const { control, globals, stack } of shortest) {
    yield `${printable(control)}${renderValues(globals)} <${stack.map(renderFrame).join(' ')}>\n`;
  }
  yield* renderAutomatonText(set.graph());
}
