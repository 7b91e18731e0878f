import { readdirSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { BROWSERS, isInView } from '../browsers.js';
import { ENDLESS, inRepository, scratchFolder, TWO_RULES } from '../cli/harness.js';
import { thorough } from '../scale.js';
import {
  choose,
  downloading,
  example,
  marksOn,
  outputOfCommand,
  PROGRAM,
  retype,
  serve,
  settled,
  textOn,
  usePlayground,
  verdictOn,
} from './harness.js';

const scratch = scratchFolder();
const FUNCTION = `static uint8_t clamp(int v) { return v > 255 ? 255 : v; }
bool scale(uint8_t level) {
  int out = clamp(level - 10);
  assert(out <= level);
  return true;
}`;

describe.each(BROWSERS)('in %s', (browser) => {
  const visit = usePlayground(browser);

  describe('a trace', () => {
    test('is stepped through in the editor, with its values in view', async () => {
      const { server, address } = await serve();
      onTestFinished(() => void server.kill());
      const page = await visit({}, { address });
      expect(await verdictOn(page)).toBe('YES: error:E is reachable');
      expect(await page.textContent('.cm-line.current')).toContain('l := F;');
      await expect.poll(() => isInView(page, '.cm-line.current')).toBe(true);
      for (let step = 0; step < 7; step++) await page.keyboard.press('ArrowRight');
      for (const part of ['#commands', '.cm-line.current', '#variables .changed', '#steps [aria-selected="true"]'])
        expect(await isInView(page, part), part).toBe(true);
      await page.getByRole('button', { name: 'End', exact: true }).click();
      expect(await page.textContent('.cm-line.current')).toContain('E: goto E;');
      await page.getByRole('option', { name: '4 lock' }).click();
      expect(await page.textContent('.cm-line.suspended')).toContain('if (l) then error();');
      await page.locator('.cm-gutterElement', { hasText: /^17$/ }).click();
      expect(await page.textContent('#narration')).toBe('Step 6 of 14. Next: line 17 of lock, which sets l = true.');
      await page.locator('#targets option', { hasText: 'unlock:entry' }).waitFor({ state: 'attached' });
    });

    thorough('points at no line of another text, and at its line once its tab is chosen', async () => {
      const page = await visit(example('plot.pds'));
      await choose(page, 'graphs', { models: 'lock-error.bp' });
      await choose(page, 'answer');
      await expect.poll(() => isInView(page, '.cm-line.current')).toBe(true);
      await page.focus('.cm-content');
      await page.keyboard.press('Enter');
      expect(await page.locator('.cm-line.current').count()).toBe(0);
      await page.keyboard.press('Escape');
      await page.keyboard.press('ArrowRight');
      expect(await page.textContent('#narration')).toContain('Step 1 of');
      expect(await page.locator('.cm-line.current').count()).toBe(0);
    });

    thorough('shows where each thread stands', async () => {
      const page = await visit({ ...example('philosophers-error.bp'), kind: 'deadlock' });
      expect(await verdictOn(page)).toBe('YES: The threads can deadlock');
      expect(await page.getAttribute('.cm-line.current', 'data-pointer')).toBe('threads 0, 1, 2, 3');
      for (const row of [0, 1, 2, 3]) expect(await isInView(page, `.standstill >> nth=${row}`)).toBe(true);
    });
  });

  describe('C', () => {
    test('a function that is pasted over the first example is checked with nothing to set up', async () => {
      const page = await visit();
      await retype(page, FUNCTION);
      await page.click('#check');
      await page.locator('#answer .verdict', { hasText: 'scale' }).waitFor();
      expect(await verdictOn(page)).toBe('YES: An assertion can fail, starting in scale');
      expect(await textOn(page)).toBe(`#include <stdbool.h>\n#include <stdint.h>\n${FUNCTION}`);
      expect(await marksOn(page)).toEqual(['assert(out <= level); can fail']);
      expect(await page.locator('.cm-line .keyword').allTextContents()).toContain('return');
      await page.keyboard.press('End');
      expect(await page.textContent('.cm-line.current')).toContain('assert(out <= level);');
      scratch.write('untitled.c', await textOn(page));
      expect(await outputOfCommand(page, scratch.folder)).toMatch(/^YES\./);
    });

    thorough('a function that nothing calls is said to be unchecked', async () => {
      const model =
        'int g(int);\nvoid bad(void) { assert(0); }\nint even(); int odd() { return even(); } int even() { return odd(); }\nint f(int x) { return g(x); }\nint g(int x) { return x; }';
      const page = await visit({ name: 'two.c', model, kind: 'assertions' });
      expect(await verdictOn(page)).toMatch(/^NO: No assertion can fail, starting in f/);
      expect(await page.textContent('#answer .verdict')).toContain(
        'bad, odd, even are never called, and so not checked',
      );
      expect(await page.getAttribute('#answer .badge', 'class')).toBe('badge notice');
      expect((await marksOn(page))[0]).toContain('not reached from f');
    });

    thorough('a function with a pointer is told to have a main', async () => {
      const page = await visit({ name: 'p.c', model: 'int first(int a[]) { return a[0]; }', kind: 'assertions' });
      expect(await verdictOn(page)).toBe('YES: An implicit assertion can fail: invalid pointer, starting in first');
      expect(await page.textContent('#answer .output')).toMatch(
        /In this run, a = NULL.*write a main that declares the data/s,
      );
    });

    thorough.each([
      [
        'int ok(void) { return 1; }\nint main(int n) {\nif (!(n > 1 || ok())) {}\n}',
        ['if (!(n > 1 || ok())) {} ok() is always true'],
      ],
      [
        '#define CHECK(c) if (!(c)) assert(0)\nint main(void) { int g = 1;\nCHECK(g);\n}',
        ['CHECK(g); its assertion: never reached'],
      ],
      ['volatile int v;\nint main(void) {\nassert(!v);\n}', ['assert(!v); holds, unless volatile memory changes']],
      ['int main(int n) {\nreturn n + 1;\n}', ['return n + 1; can fail: overflow']],
      ['int main(void) {\nint x = 1;\n#line 2\nassert(x == 2);\n}', []],
    ])('the marks in %j are true of their lines', async (model, marks) => {
      expect(await marksOn(await visit({ name: 'm.c', model, kind: 'assertions' }))).toEqual(marks);
    });

    thorough('has our headers and no other file, and a trace stays in the text', async () => {
      const model = '#include <string.h>\nint main(void) {\n  char s[2] = "ab";\n  return strlen(s);\n}';
      const page = await visit({ name: 'long.c', model, kind: 'assertions' });
      expect(await verdictOn(page)).toBe('YES: An implicit assertion can fail: invalid pointer');
      await page.keyboard.press('End');
      expect(await page.textContent('.cm-line.suspended')).toContain('return strlen(s);');
      await retype(page, '#include "mine.h"');
      await page.locator('#findings', { hasText: 'mine.h' }).waitFor();
    });

    thorough('a run that leaves the fragment is shown', async () => {
      const model = '#include <stdlib.h>\nint main(void) {\n  return malloc(1) == 0;\n}';
      const page = await visit({ name: 'heap.c', model, kind: 'assertions' });
      expect(await verdictOn(page)).toBe('UNKNOWN: A run gets to something that cannot be checked');
      await page.keyboard.press('End');
      expect(await page.textContent('#narration')).toContain('not checked from here on');
    });
  });

  describe('writing', () => {
    test('a typing mistake is underlined, and the old answer is marked as such', async () => {
      const page = await visit({ name: 'm.bp', model: PROGRAM, query: 'E' });
      await retype(page, PROGRAM.replace('!g', '!gg'));
      expect(await page.textContent('.cm-lintRange-error')).toBe('gg');
      expect(await page.textContent('#findings')).toContain("Line 4: unknown variable 'gg'");
      expect(await page.isVisible('#answer .outdated')).toBe(true);
      await retype(page, PROGRAM);
      await page.locator('.cm-lintRange-error').waitFor({ state: 'detached' });
      expect(await page.locator('.cm-line .keyword').first().textContent()).toBe('decl');
    });

    thorough('a new model takes the keys, and its name and question follow its text', async () => {
      const page = await visit();
      await choose(page, 'graphs');
      await page.click('#new');
      await page.keyboard.type('void main() begin assert F; end');
      await page.keyboard.press('Control+Enter');
      expect(await verdictOn(page)).toBe('YES: An assertion can fail');
      expect([await page.inputValue('#name'), await page.isVisible('#answer .verdict')]).toEqual(['untitled.bp', true]);
      await page.selectOption('#kind', 'ltl');
      await page.click('#check');
      expect(await verdictOn(page)).toMatch(/needs an LTL formula.*into the field/s);
      await page.click('#new');
      await retype(page, TWO_RULES);
      expect([await page.inputValue('#name'), await page.inputValue('#kind')]).toEqual(['untitled-2.pds', 'reach']);
    });

    thorough('it is said that the name chose the language', async () => {
      const page = await visit({ name: 'mine.pds', model: PROGRAM, query: 'E' });
      expect(await verdictOn(page)).toContain('the name mine.pds chose the language');
      await page.locator('#findings', { hasText: 'let the name end in .bp' }).waitFor();
    });

    thorough('assertions and dead code are marked, and can be asked for', async () => {
      const model = PROGRAM.replace('fi', 'fi\n  if (*) then skip; else assert(g); fi\n  assert(!g);\n  assert(*);');
      const page = await visit({ name: 'marks.bp', model, kind: 'each' });
      expect(await marksOn(page)).toEqual([
        'if (!g) then always false',
        'E: skip; never reached',
        'if (*) then skip; else assert(g); fi holds',
        'assert(!g); can fail',
        'assert(*); never reached',
      ]);
      expect(await page.textContent('#answer pre')).toContain('marks.bp:8:3: assert(!g);  can fail');
      await page.selectOption('#kind', 'dead-code');
      await page.click('#check');
      expect(await verdictOn(page)).toContain('marks.bp:5: 1 statement in main  never reached');
    });

    thorough('a mistake in the options leaves no mark that they might change', async () => {
      const model = 'define N 3\nvoid main() begin\n  decl int n(3);\n  n := N;\n  assert n < 5;\nend';
      const page = await visit({ name: 'n.bp', model, kind: 'assertions' });
      expect(await marksOn(page)).toEqual(['assert n < 5; holds']);
      await page.fill('#options', '-DN=7 --shortst');
      expect(await marksOn(page)).toEqual([]);
      expect(await page.textContent('#findings')).toContain("unknown option '--shortst'");
      await page.fill('#options', '-DN=7 --shortest');
      expect(await marksOn(page)).toEqual(['assert n < 5; can fail']);
    });

    thorough('a mark says if it holds only within bounds', async () => {
      const page = await visit({ ...example('recursive-threads.bp'), kind: 'assertions', options: '--contexts 1' });
      const marks = await marksOn(page);
      expect(marks.length).toBeGreaterThan(0);
      for (const mark of marks) expect(mark).toMatch(/within the bounds$/);
    });

    thorough('a mistake in a moped: comment is underlined', async () => {
      const page = await visit({ name: 'm.bp', model: `// moped: --reech E => NO\n${PROGRAM}`, query: 'E' });
      expect(await page.textContent('.cm-lintRange-error')).toContain('moped: --reech');
    });

    thorough('the editor can be reached in a narrow window, which does not scroll sideways', async () => {
      const page = await visit({}, { viewport: { width: 420, height: 800 } });
      await settled(page);
      expect(await isInView(page, '#editor')).toBe(true);
      expect(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth)).toBe(true);
    });
  });

  describe('asking', () => {
    thorough(
      'every example opens with the verdict that it expects first, and with no mistake marked',
      async () => {
        const page = await visit();
        const names = await page.locator('#models [label^=Examples] option').allTextContents();
        const files = readdirSync(inRepository('examples')).filter((name) => /\.(bp|pds|json|c)$/.test(name));
        expect(names.toSorted()).toEqual(files.toSorted());
        for (const name of names) {
          const { model } = example(name);
          const [, expected = 'YES'] = /moped:.*=> (\w+)/.exec(model) ?? [];
          await page.selectOption('#models', name);
          expect(await verdictOn(page), name).toMatch(new RegExp(`^${expected}: `));
          await settled(page, '#editor');
          expect(await page.locator('.mistake, .failure, .cm-lintRange, .cm-lintPoint').count(), name).toBe(0);
          if (name === 'peterson.bp')
            expect(await page.locator('#targets option').allTextContents()).toContain('first:critical');
        }
      },
      300_000,
    );

    thorough('an endless check is stopped, and the next one works', async () => {
      const page = await visit({ name: 'endless.pds', model: ENDLESS, query: 'q:done' });
      await page.locator('#answer .progress', { hasText: 'BDD nodes' }).waitFor();
      await page.click('#stop');
      expect(await page.textContent('#answer .headline')).toBe('Stopped, without an answer.');
      await page.fill('#query', 'q:s');
      await page.keyboard.press('Control+Enter');
      expect(await verdictOn(page)).toBe('YES: q:s is reachable');
    });

    const COUNTER = 'decl int n(3) := 0;\nvoid main() begin while n < 5 do n := n + 1; od end';
    thorough.each([
      [{ model: PROGRAM.replace('  if', '  assert !g;\n  if'), query: 'E' }, 'this assertion can fail'],
      [{ model: COUNTER, kind: 'ltl', query: '[]{n < 3}' }, 'every run ends, so nothing was checked'],
      [{ name: 'v.c', model: 'volatile int v; int main(void) { assert(!v); }', kind: 'assertions' }, 'volatile'],
    ])('the headline carries the caveat of %j', async (fields, caveat) => {
      const page = await visit(fields);
      expect(await verdictOn(page)).toMatch(/, with a caveat$/);
      expect(await page.getAttribute('#answer .badge', 'class')).toBe('badge notice');
      expect(await page.textContent('#answer .verdict .notes')).toContain(caveat);
    });

    thorough('an option is added from the menu', async () => {
      const page = await visit({ ...example('greedy.bp'), kind: 'ltl', query: '<>served' });
      expect(await verdictOn(page)).toBe('NO: A run violates <>served');
      await page.selectOption('#more', '--strongly-fair');
      await page.keyboard.press('Enter');
      expect(await verdictOn(page)).toContain('YES: Every strongly fair run satisfies <>served');
    });

    thorough.each([
      [{ kind: 'ctl', query: 'AG EF main1' }, 'AG EF main1 holds'],
      [{ kind: 'reachable' }, 'q <main0>'],
      [{ kind: 'predecessors', query: 'main1' }, 'Shortest members'],
      [{ kind: 'violating', query: '<>main1' }, 'Shortest members'],
      [{ kind: 'reachable-violating', query: 'true' }, 'The set is empty.'],
      [{ kind: 'redundant-checks' }, 'no stack(…) condition'],
      [{ kind: 'assertions' }, 'only programs have assertions'],
      [{ kind: 'termination' }, 'A run goes on for ever'],
      [{ kind: 'deepest' }, 'A stack can grow without bound'],
      [{ ...example('server.bp'), kind: 'stuck', options: '--idle waiting -DPOLITE=1' }, 'A thread can get stuck'],
      [
        { ...example('folders.bp'), kind: 'ltl', query: '[](call(visit) -> <>^a return(visit))' },
        'Every run satisfies',
      ],
      [{ query: 'main1', options: '--expect no' }, 'expected NO, but the verdict is YES'],
      [{ query: 'main1', options: '--shortets' }, 'did you mean --shortest?'],
      [{ query: 'main1', options: '"' }, 'inside a quotation'],
      [{ query: 'main1', options: '--harness x' }, 'writes no files'],
      [{ query: 'main1', options: '--final x' }, 'reads only the model'],
      [{ options: '--help all' }, 'Exit codes'],
    ])('question %# gives $1', async (question, expected) => {
      const page = await visit({ ...example('plot.pds'), ...question });
      await settled(page);
      expect(await page.innerText('#answer')).toContain(expected);
    });

    const CLAIM = "never { // it's all\naccept: if :: (1) -> goto accept fi }";
    downloading(browser).each([
      [{ name: 'ex 1/plot.pds', query: 'main1' }, 'ex 1_plot.pds', 'YES'],
      [{ name: 'ltl', kind: 'ltl', query: '<>main1' }, 'ltl', 'NO'],
      [{ name: '-p.pds', kind: 'claim', automaton: CLAIM }, '-p.pds', 'NO'],
    ])('the command for %j works on the saved file', async (fields, saved, verdict) => {
      const { model } = example('plot.pds');
      const page = await visit({ model, ...fields });
      expect(await verdictOn(page)).toMatch(new RegExp(`^${verdict}`));
      const [download] = await Promise.all([page.waitForEvent('download'), page.keyboard.press('Control+s')]);
      expect(download.suggestedFilename()).toBe(saved);
      scratch.write(saved, model);
      expect(await outputOfCommand(page, scratch.folder)).toMatch(new RegExp(`^${verdict}`));
    });

    thorough('markup in a label, a name or a link stays text', async () => {
      const markup = '</script></head><img src=x onerror=alert(1)><!--';
      const model = TWO_RULES.replace('r1', markup);
      const page = await visit({
        name: `${markup}.pds`,
        model,
        query: 'p:b',
        kind: markup,
        options: `--from '${markup}'`,
      });
      await settled(page);
      expect(await page.innerText('#answer')).toContain(markup);
      await page.fill('#options', '');
      await page.click('#check');
      expect(await verdictOn(page)).toBe('YES: p:b is reachable');
      expect(await page.textContent('#steps')).toContain(markup);
      await choose(page, 'saturation');
      await page.keyboard.press('ArrowRight');
      expect(await page.textContent('.explanation')).toContain(markup);
      expect(await page.locator('img[src]').count()).toBe(0);
    });
  });
});
