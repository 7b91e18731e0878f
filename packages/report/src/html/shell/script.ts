import { embeddableJson } from './escape.js';

type AnyFunction = (...parameters: never[]) => unknown;

/**
 * Script elements that call `start(data, parts)` in the browser.
 *
 * Functions travel as their source text, so each must be closed: it may use its parameters and the browser's
 * globals, but nothing else from its module and no import other than types. They reach each other through `parts`.
 */
export function* renderScript<Data extends object, Parts extends Record<keyof Parts, AnyFunction>>(
  start: (data: Data, parts: Parts) => void,
  data: Data,
  parts: Parts,
): Iterable<string> {
  yield '<script type="application/json" id="data">';
  yield embeddableJson(data);
  yield '</script>\n';
  const members = Object.entries(parts).map(([name, part]) => `${name}: ${part}`);
  const parsed = "JSON.parse(document.getElementById('data').textContent)";
  yield `<script>'use strict';\n(${start})(${parsed}, {\n${members.join(',\n')}\n});\n</script>\n`;
}
