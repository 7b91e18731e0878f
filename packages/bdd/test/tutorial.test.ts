import { readFileSync } from 'node:fs';
import * as bdd from '@moped/bdd';
import { expect, test } from 'vitest';

test('the tutorial in the README gives the results that it states', () => {
  const readme = readFileSync(new URL('../README.md', import.meta.url), 'utf8');
  const code = Array.from(readme.matchAll(/```js\n(.*?)```/gs), ([, block]) => block).join('');
  const checked = code
    .replace(/^import (.*) from 'moped\/bdd';$/m, 'const $1 = bdd;')
    .replace(/^(.*); \/\/ => (.*)$/gm, 'expect($1).toEqual($2);');
  expect.assertions(code.split('// =>').length - 1);
  new Function('bdd', 'expect', checked)(bdd, expect);
});
