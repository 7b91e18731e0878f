import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { check } from '@moped/checker';
import { buildSync } from 'esbuild';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { renderTraceHtml } from '../../packages/report/src/html/index.js';
import { BROWSERS, isInView, useBrowser } from '../browsers.js';
import { press } from './shown.js';
import { lockRun, Recorder, resultOf } from './synthetic.js';

const example = (name) => ({ name, content: readFileSync(new URL(`../../examples/${name}`, import.meta.url)) });

describe.each(BROWSERS)('in %s', (browser) => {
  const openHtml = useBrowser(browser);
  const open = (result, options = {}) => openHtml(renderTraceHtml(result, options));

  describe('stepping', () => {
    test('starts at the first step, and folds the calls that return unless the trace is short', async () => {
      const page = await open(lockRun().result());
      const shown = await press(page);
      expect(shown).toMatchObject({ step: 0, line: '5   toggle(T);', stack: ['1 main line 5'], changed: [] });
      expect(shown.steps).toHaveLength(8);
      expect((await press(page, '-')).steps).toEqual([
        '0 toggle(T); 5 steps up = true held = true',
        '5 again := T; again = true',
        '6 toggle(again); up = true',
        '7 flip(); target reached',
      ]);
      const long = lockRun();
      for (let step = 0; step < 40; step++) long.next(10);
      expect((await press(await open(long.result()))).row).toContain('toggle(T); 5 steps');
    });

    test('the buttons, the current line and the values are seen together on a small screen', async () => {
      const page = await open(check(example('lock-error.bp'), { kind: 'reach', target: 'error:E' }));
      await press(page, ...Array(7).fill('ArrowRight'));
      for (const part of [
        '#commands',
        '#source [aria-current] .number',
        '#variables .changed',
        '#stack .row',
        '#narration',
      ])
        expect(await isInView(page, part), part).toBe(true);
    });

    test.each([
      ['ArrowRight ArrowRight ArrowLeft', 1],
      ['ArrowLeft', 0],
      ['End ArrowRight', 7],
      ['End Home', 0],
      ['ArrowDown', 5],
      ['ArrowRight ArrowDown', 4],
      ['ArrowDown ArrowDown ArrowDown', 7],
      ['ArrowDown ArrowLeft', 4],
      ['ArrowDown ArrowUp', 0],
      ['ArrowRight ArrowRight o', 4],
      ['ArrowRight ArrowRight o O', 5],
      ['End o', 7],
      ['ArrowDown ArrowLeft c', 0],
      ['ArrowRight ArrowRight f', 1],
      ['ArrowRight ArrowRight -', 0],
      ['Control+ArrowRight', 0],
    ])('%s leads to step %i', async (keys, step) => {
      expect((await press(await open(lockRun().result()), ...keys.split(' '))).step).toBe(step);
    });

    test('follows a C program into an included file, with values as C writes them', async () => {
      const includes = { 'put.h': '\nvoid put(char *to) {\n  *to = 1;\n}' };
      const content = '#include "put.h"\nchar buffer[2];\nint main(void) {\n  put(buffer + 2);\n}';
      const page = await open(check({ name: 'main.c', content, includes }, { kind: 'assertions' }));
      expect((await press(page)).line).toBe('4   put(buffer + 2);');
      expect((await press(page, 'End')).line).toBe('3   *to = 1;');
      expect(await page.textContent('#source-caption')).toBe('put.h');
      expect(await page.textContent('#narration')).toContain('line 3 of put in put.h: invalid pointer');
      expect(await page.innerText('body')).toContain('&buffer[2]');
    });

    test('marks what a step, or a whole call, changed', async () => {
      const page = await open(lockRun().result());
      expect((await press(page, '+', 'ArrowDown')).changed).toEqual(['held false → true']);
      expect((await press(page, 'ArrowRight')).changed).toEqual(['again false → true']);
      expect(await page.getByRole('status').textContent()).toBe(
        'Step 6 of 7. Next: line 7 of main, which enters with up = true.',
      );
      expect((await press(page, 'ArrowRight')).changed).toEqual([]);
    });

    test('works by mouse', async () => {
      const page = await open(lockRun().result());
      await press(page, '-');
      await page.click('#steps .twisty.closed');
      expect((await press(page)).steps).toHaveLength(6);
      await page.getByRole('button', { name: 'Over', exact: true }).click();
      expect((await press(page)).step).toBe(5);
      expect(await page.getByRole('button', { name: 'Out' }).isDisabled()).toBe(true);
      await page.click('#source-13 .number');
      expect(await press(page)).toMatchObject({
        step: 2,
        stack: ['3 flip line 14', '2 toggle line 10', '1 main line 5'],
      });
      await page.getByRole('option', { name: 'main' }).click();
      expect((await press(page)).variables).toEqual(['again false', 'held false']);
      expect(await press(page, 'ArrowUp')).toMatchObject({ step: 2, variables: ['up true', 'held false'] });
      expect(await page.textContent('#source .suspended .number')).toBe('10');
      await page.getByRole('slider').fill('6');
      expect((await press(page)).step).toBe(6);
    });

    test('shows the stack and values of every step of a random run', async () => {
      const run = new Recorder('a\nb\nc', { g: 0n, h: false }).call('main', 1, { x: 0n });
      const moves = fc.sample(fc.tuple(fc.nat(5), fc.integer({ min: 1, max: 3 }), fc.nat(3)), {
        seed: 5,
        numRuns: 120,
      });
      for (const [kind, line, number] of moves) {
        const { depth } = run.steps.at(-1).top;
        const changes = { g: BigInt(number), h: line === 1, x: BigInt(line - number) };
        if (kind === 0 && depth < 6) run.call(`f${line}`, line, { x: BigInt(number), [`y${line}`]: true });
        else if (kind === 1 && depth > 1) run.returnTo(line, changes);
        else run.next(line, changes);
      }
      const page = await open(run.result());
      await press(page, '+');
      for (const [number, { globals, top }] of run.steps.entries()) {
        const shown = await press(page, number > 0 ? 'ArrowRight' : 'Home');
        const stack = [];
        for (let frame = top; frame; frame = frame.below)
          stack.push(`${frame.depth} ${frame.procedure} line ${frame.line}`);
        expect(shown).toMatchObject({ step: number, stack, line: `${top.line} ${top.statement}` });
        const values = [...top.locals, ...globals].map((entry) => entry.join(' '));
        expect(shown.variables.map((row) => row.replace(/\S+ → /, ''))).toEqual(values);
      }
    });
  });

  describe('kinds of trace', () => {
    test('the loop of a lasso is set apart', async () => {
      const page = await open(lockRun().next(11).loop().next(10).next(11).result());
      expect(await press(page, 'l')).toMatchObject({ row: '8 return; loop starts', loop: [8, 9, 10] });
      expect((await press(page, 'End')).row).toBe('10 return; repeats from step 8');
      const colours = await page
        .locator('#steps .row')
        .evaluateAll((rows) => rows.slice(-4).map((row) => getComputedStyle(row).backgroundColor));
      expect(new Set(colours).size, 'the stem, the loop and the current step').toBe(3);
    });

    test('a call that the checker folded says how long it is', async () => {
      const run = new Recorder('f();\nE: skip;', { g: false }).call('main', 1).next(2, { g: true }, 2n ** 40n);
      const page = await open(run.result(), { maxSteps: 1000 });
      expect((await press(page)).row).toBe('0 f(); 1,099,511,627,776 steps, not recorded g = true');
      expect(await page.getByRole('list', { name: 'Notes' }).textContent()).toContain('more than 1,000 steps');
    });

    test('a program may end', async () => {
      const page = await open(new Recorder('skip;', { g: true }).call('main', 1).returnTo(0).result());
      expect(await press(page, 'End')).toMatchObject({ step: 1, line: undefined, stack: [], variables: ['g true'] });
    });

    const frame = (name, below?) => ({ name, locals: new Map(), below, depth: (below?.depth ?? 0) + 1 });
    const pushdownSteps = [
      { control: 'q', top: frame('a') },
      { control: 'p', top: frame('b', frame('c')), rule: { label: 'push', line: 3 } },
      { control: 'p', top: frame('d', frame('c')), rule: { line: 2 } },
    ].map((step) => ({ ...step, globals: new Map(), inLoop: false }));

    test('a pushdown system shows the rule about to fire', async () => {
      const text = '(q <a>)\r\np <b> --> p <d>\rq <a> --> p <b c> "push"';
      const page = await open(resultOf(pushdownSteps, { model: { name: 'm.pds', language: 'pds', text } }));
      expect(await press(page)).toMatchObject({ row: '0 q <a> push', line: '3 q <a> --> p <b c> "push"' });
      expect(await press(page, 'ArrowRight')).toMatchObject({ line: '2 p <b> --> p <d>', stack: ['2 b', '1 c'] });
      expect(await press(page, 'ArrowRight')).toMatchObject({ row: '2 p <d c> target reached', line: undefined });
    });

    test('the end of a lasso in a pushdown system leads back into the loop', async () => {
      const text = '(q <a>)\nq <a> --> q <b>\nq <b> --> q <c>\nq <c> --> q <b>';
      const page = await open(check({ name: 'm.pds', content: text }, { kind: 'termination' }));
      const atStart = await press(page, 'l');
      expect((await press(page, 'End')).line).toBe(atStart.line);
      expect(await page.textContent('#narration')).toContain(
        `steps ${atStart.step} to ${atStart.step + 1} repeat for ever`,
      );
    });

    test('without the source, the steps name their lines', async () => {
      const page = await open(resultOf(pushdownSteps, {}));
      expect(await page.isVisible('#source-pane')).toBe(false);
      expect(await page.getByRole('list', { name: 'Notes' }).textContent()).toContain('too long');
      expect((await press(page, 'ArrowRight')).row).toBe('1 p <b c> line 2');
    });
  });

  describe('traces from the checker', () => {
    test('the faulty lock is stepped to its error', async () => {
      const content = readFileSync(new URL('../../examples/lock-error.bp', import.meta.url));
      const page = await open(check({ name: 'lock-error.bp', content }, { kind: 'reach', target: 'error:E' }));
      const shown = await press(page, 'End');
      expect(shown.row).toMatch(/E: goto E; target reached$/);
      expect(shown.line).toMatch(/E: goto E;$/);
      expect(shown.variables).toEqual(['l true']);
      expect((await press(page, 'c')).line).toContain('if (l) then error();');
    });

    test('locals of different stack symbols are compared by name', async () => {
      const content = `local (a) int x(2); local (b) int y(2), x(2); (q <a>)
      q <a> --> q <b> (x = 1 & x' = 2 & y' = 3)`;
      const page = await open(check({ name: 'm.pds', content }, { kind: 'reach', target: 'q:b' }));
      expect((await press(page, 'End')).variables).toEqual(['y 3', 'x 1 → 2']);
    });

    test('an exponentially long trace gives a short page', async () => {
      const levels = Array.from(
        { length: 60 },
        (_, level) => `void f${level}() begin f${level + 1}(); f${level + 1}(); end`,
      );
      const content = `${levels.join('\n')} void f60() begin skip; end void main() begin f0(); E: skip; end`;
      const page = await open(check({ name: 'm.bp', content }, { kind: 'reach', target: 'E' }), { maxSteps: 100 });
      expect((await press(page, '+')).steps.join()).toMatch(/about \d\.\de1\d steps, not recorded/);
      expect((await press(page, 'End')).row).toContain('E: skip; target reached');
    });
  });

  describe('size', () => {
    test('100,000 steps, frames and lines take only the elements in view', async () => {
      const size = 100_000;
      const run = new Recorder(Array.from({ length: size }, (_, index) => `f${index + 1}();`).join('\n'), { n: 0n });
      for (let line = 1; line <= size; line++) run.call(`f${line - 1}`, line, { x: BigInt(line) });
      const page = await open(run.result());
      const shown = await press(page, 'End', 'ArrowLeft');
      expect(shown).toMatchObject({ line: '99999 f99999();', variables: ['x 99999', 'n 0'] });
      expect(shown.row).toBe('99998 f99999(); depth 99,999 x = 100000');
      expect(shown.elements).toBeLessThan(1500);
      await page.locator('#stack').evaluate((list) => list.scrollTo(0, list.scrollHeight));
      await page.getByRole('option', { name: '1 f0 line 1' }).click();
      expect((await press(page)).variables).toEqual(['x 1', 'n 0']);
    });

    test('reaches lines beyond the height that a browser allows', async () => {
      const run = new Recorder(`${'\n'.repeat(1_499_999)}last`).call('main', 1).next(1_500_000).next(777_777);
      const page = await open(run.result());
      expect((await press(page, 'ArrowRight')).line).toBe('1500000 last');
      expect((await press(page, 'ArrowRight')).line).toBe('777777');
    });
  });

  describe('text', () => {
    test.each(['{a<b&&"c"}', '</script><b id="made">', '<!--<script>', "</title>'&amp;\u2028$&"])(
      '%j stays text',
      async (text) => {
        const source = `first ${text}\n${text}`;
        const run = new Recorder(source, { [text]: false }).call(text, 1).next(2, { [text]: true });
        const page = await open(
          run.result({
            model: { name: text, language: 'bp', text: source },
            query: { kind: 'reach', target: text },
            notes: [{ severity: 'note', message: text }],
          }),
        );
        expect(await press(page, 'End')).toMatchObject({
          row: `1 ${text} target reached`,
          line: `2 ${text}`,
          stack: [`1 ${text} line 2`],
          changed: [`${text} false → true`],
        });
        expect(await page.textContent('title')).toBe(`${text}: YES`);
        expect(await page.textContent('h1')).toBe(`${text} is reachable`);
        expect(await page.textContent('.notes')).toBe(`note: ${text}`);
      },
    );

    test('a comment is coloured across lines', async () => {
      const page = await open(lockRun().result());
      expect(await page.locator('#source .comment').allTextContents()).toEqual([
        '/* whether the lock',
        '  is taken */',
      ]);
    });
  });

  test('the script survives bundling and minification', async () => {
    const entry = fileURLToPath(new URL('../../packages/report/src/html/index.ts', import.meta.url));
    const [bundle] = buildSync({
      entryPoints: [entry],
      bundle: true,
      minify: true,
      globalName: 'html',
      write: false,
    }).outputFiles;
    const bundled = new Function(`${bundle.text}; return html`)();
    const page = await openHtml(bundled.renderTraceHtml(lockRun().result()));
    expect(await press(page, 'ArrowRight', 'o')).toMatchObject({ step: 5, changed: ['held false → true'] });
  });

  describe('with threads', () => {
    test('it shows every thread and who runs when, and no change where only the thread changes', async () => {
      const text = `decl go := F;
    void wait(mine) begin assume go; assert mine; end
    void main() begin decl mine := T; start_thread wait(F); go := T; assume F; end`;
      const page = await open(check(text, { kind: 'assertions' }));
      const shown = await press(page, 'End');
      expect(shown.stack).toEqual([
        'Thread 0 in main line 3',
        'Thread 1 in wait line 2',
        '2 wait line 2',
        '1 main line 3',
      ]);
      expect(await page.locator('#steps .effect').allTextContents()).not.toContain('mine = false');
      expect((await page.getAttribute('#depths', 'd')).match(/M/g)).toHaveLength(2);
    });

    test('a deadlock says who waits for what, and a click gives a thread its locals', async () => {
      const page = await open(check(example('philosophers-error.bp'), { kind: 'deadlock' }));
      const { stack } = await press(page);
      expect(stack).toContain('Thread 2 dine(seat, seat + 1) with seat = 1');
      expect(stack.filter((row) => row === 'is held up: assume !taken[second];')).toHaveLength(4);
      expect(await page.innerText('main')).not.toContain('Next');
      await page.getByRole('option', { name: 'Thread 1' }).click();
      expect((await press(page)).variables.slice(0, 2)).toEqual(['first 0', 'second 1']);
      expect(await page.textContent('#variables .heading')).toBe('Locals of dine in thread 1');
      expect((await press(page, 'ArrowDown', 'ArrowDown')).variables.slice(0, 2)).toEqual(['first 1', 'second 2']);
      expect((await press(page, 'c')).row).toContain('t2 dine(seat, seat + 1);');
    });

    test('Over, Out and Caller stay with their thread, and no fold hides another', async () => {
      const text = `decl asked := F, answered := F;
      void ask() begin asked := T;
        assume answered; end
      void answer() begin assume asked; answered := T; assume F; end
      void main() begin start_thread answer();
        ask();
        assert F; end`;
      const page = await open(check(text, { kind: 'assertions' }, { shortest: true }));
      const lineAfter = async (...keys) => Number.parseInt((await press(page, ...keys)).line, 10);
      await page.click('#source-5 .number');
      expect(await lineAfter('ArrowDown')).toBe(7);
      expect(await lineAfter('ArrowUp')).toBe(6);
      expect(await lineAfter('ArrowRight', 'o')).toBe(7);
      expect(await lineAfter('ArrowLeft', 'c')).toBe(6);
      expect((await press(page, '-')).steps.join()).toContain('answered := T;');
    });
  });
});
