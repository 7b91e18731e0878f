import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import { ENDLESS, inRepository, TWO_RULES } from '../cli/harness.js';
import { SCALE } from '../scale.js';
import { follow, MOPED, retype, settled, textOn, usePlayground, verdictOn } from './harness.js';

const { visit, pageFrom, scratch } = usePlayground();
const isFull = SCALE >= 1;
const PROGRAM = 'decl g;\nvoid main() begin\n  g := T;\n  if (!g) then\n    E: skip;\n  fi\nend';

/** Runs the command line that a tab shows, among the examples. */
async function outputOfCommand(page: Page, tab: string) {
  const script = `moped() { "$NODE" "$MOPED" "$@"; }; ${await page.textContent(`#${tab} .command`)}`;
  const env = { ...process.env, NODE: process.execPath, MOPED };
  return execFileSync('bash', ['-c', script], { cwd: inRepository('examples'), env, encoding: 'utf8', stdio: 'pipe' });
}

describe.each(['file', 'server'] as const)('from the %s', (origin) => {
  // `npm test` tries only the main paths, on the file. The server sends the same bytes.
  const usual = test.runIf(isFull || origin === 'file');
  const thorough = test.runIf(isFull);

  usual('an example gives its verdict and its trace', async () => {
    const page = await pageFrom(origin);
    expect(await verdictOn(page)).toBe('YES: error:E is reachable');
    const viewer = page.frameLocator('iframe');
    await viewer.locator('#steps').press('End');
    expect(await viewer.locator('#source [aria-current]').textContent()).toContain('E: goto E;');
    await page.locator('#targets option', { hasText: 'unlock:entry' }).waitFor({ state: 'attached' });
  });

  usual('a typing mistake is underlined, and the old answer is marked as such', async () => {
    const page = await pageFrom(origin);
    await retype(page, PROGRAM.replace('!g', '!gg'));
    expect(await page.textContent('.cm-lintRange-error')).toBe('gg');
    expect(await page.textContent('#findings')).toBe("Line 4: unknown variable 'gg'");
    expect(await page.isVisible('#answer .outdated')).toBe(true);
    await retype(page, PROGRAM);
    await page.locator('.cm-lintRange-error').waitFor({ state: 'detached' });
    expect(await page.locator('.cm-line .keyword').first().textContent()).toBe('decl');
  });

  usual('C is checked, with our headers and no other file', async () => {
    const page = await pageFrom(origin);
    const model = '#include <string.h>\nint main(void) {\n  char s[2] = "ab";\n  return strlen(s);\n}';
    await follow(page, { name: 'long.c', model, kind: 'assertions' });
    await page.locator('#answer .verdict', { hasText: 'YES' }).waitFor();
    await retype(page, '#include "mine.h"');
    await page.locator('#findings', { hasText: 'mine.h' }).waitFor();
  });

  usual('a caveat stands in the headline', async () => {
    const page = await pageFrom(origin);
    await follow(page, { name: 'caveat.bp', model: PROGRAM.replace('  if', '  assert !g;\n  if'), query: 'E' });
    await page.locator('#answer .verdict', { hasText: 'caveat.bp:4: this assertion can fail' }).waitFor();
    expect(await verdictOn(page)).toBe('NO: E is unreachable, with a caveat');
  });

  thorough('assertions and dead code are marked, and can be asked for', async () => {
    const page = await pageFrom(origin);
    const model = PROGRAM.replace('fi', 'fi\n  if (*) then skip; else assert(g); fi\n  assert(!g);\n  assert(*);');
    await follow(page, { name: 'marks.bp', model, kind: 'each' });
    await page.locator('.cm-line.fails').waitFor();
    const marks = await page.$$eval('[data-status]', (lines) =>
      lines.map((line) => `${line.textContent?.trim()} ${line.dataset.status}`),
    );
    expect(marks).toEqual([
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

  usual('an endless check is stopped, and the next one works', async () => {
    const page = await pageFrom(origin);
    await follow(page, { name: 'endless.pds', model: ENDLESS, query: 'q:done' });
    await page.locator('#answer .progress', { hasText: 'BDD nodes' }).waitFor();
    await page.click('#stop');
    expect(await page.textContent('#answer .headline')).toBe('Stopped, without an answer.');
    await page.fill('#query', 'q:s');
    await page.keyboard.press('Control+Enter');
    expect(await verdictOn(page)).toBe('YES: q:s is reachable');
  });

  usual('post* on the plotter ends in the automaton that the command prints', async () => {
    const page = await pageFrom(origin);
    await page.selectOption('#models', 'plot.pds');
    await page.click('#saturation-tab');
    await settled(page);
    const listed = () => page.locator('.transition').allTextContents();
    expect(await listed()).toEqual(['q -[main0]-> bottom']);
    await page.click('.stepper >> text=Next');
    expect(await page.textContent('.explanation')).toContain('q <main0> --> q <s0 main1> “draw”');
    expect(await page.textContent('.cm-line.fired')).toContain('"draw"');
    expect(await page.locator('.label:not(.future)').allTextContents()).toEqual(['main0', 'main1']);
    expect(await page.textContent('.label.new')).toBe('main1');
    await page.click('.stepper >> text=Back');
    expect(await listed()).toHaveLength(1);
    await page.press('.stepper input', 'End');
    const printed = (await outputOfCommand(page, 'saturation')).split('\n').filter((line) => line.includes(']->'));
    expect(await listed()).toEqual(printed);
    expect(await page.locator('.canvas .future').count()).toBe(0);
  });

  usual('markup in a label, a name or a link stays text', async () => {
    const page = await pageFrom(origin);
    const markup = '</script></head><img src=x onerror=alert(1)><!--';
    await follow(page, { name: `${markup}.pds`, model: TWO_RULES.replace('r1', markup), query: 'p:b', kind: markup });
    expect(await verdictOn(page)).toBe('YES: p:b is reachable');
    expect(await page.textContent('#answer .facts')).toContain(markup);
    await page.frameLocator('iframe').locator('#steps', { hasText: markup }).waitFor();
    await page.click('#saturation-tab');
    await page.click('.stepper >> text=Next');
    expect(await page.textContent('.explanation')).toContain(markup);
    for (const frame of page.frames()) expect(await frame.locator('img[src]').count()).toBe(0);
  });

  thorough('a link restores the state, and neither it nor a reload loses text', async () => {
    const page = await pageFrom(origin);
    await page.click('#new');
    await page.fill('#name', 'mine.bp');
    await retype(page, `${PROGRAM} // ü & 100% #+`);
    await page.selectOption('#kind', 'ltl');
    await page.fill('#query', '<>E');
    await page.fill('#options', '--finite-runs stutter');
    await page.click('#share');
    const link = await page.inputValue('#link');
    await retype(page, '// not saved');
    await page.goto(link);
    await page.locator('.cm-line', { hasText: '100%' }).waitFor();
    await page.reload();
    expect(await verdictOn(page)).toBe('NO: A run violates <>E');
    expect(await textOn(page)).toBe(`${PROGRAM} // ü & 100% #+`);
    await page.selectOption('#models', { label: 'mine.bp (yours, 1 line)' });
    expect(await textOn(page)).toBe('// not saved');
  });

  thorough('every example opens with the verdict that its first comment expects', async () => {
    const page = await pageFrom(origin);
    const names = await page.locator('#models [label=Examples] option').allTextContents();
    expect(names).toEqual(readdirSync(inRepository('examples')).filter((name) => name !== 'README.md'));
    for (const name of names) {
      const [, expected = 'YES'] =
        /moped:.*=> (YES|NO)/.exec(readFileSync(inRepository(`examples/${name}`), 'utf8')) ?? [];
      await page.selectOption('#models', name);
      expect(await verdictOn(page), name).toMatch(new RegExp(`^${expected}: `));
    }
  });

  thorough('a link works in another browser, and a broken one is said to be', async () => {
    const page = await visit(origin, `#${new URLSearchParams({ model: PROGRAM, query: 'E' })}`);
    expect(await verdictOn(page)).toBe('NO: E is unreachable');
    await page.goto(`${page.url()}#%%`);
    await page.locator('#notice', { hasText: 'The link holds no model.' }).waitFor();
    expect(await textOn(page)).toBe(PROGRAM);
    await page.context().close();
  });

  thorough('two tabs do not overwrite each other', async () => {
    const first = await visit(origin, '#name=both.bp&model=//');
    const second = await first.context().newPage();
    await second.goto(first.url());
    await retype(first, '// first');
    await second.waitForFunction(() => Object.values(localStorage).some((text) => text.includes('first')));
    await retype(second, '// second\n// tab');
    await second.selectOption('#models', { label: 'both.bp (yours, 1 line)' });
    expect(await textOn(second)).toBe('// first');
    await first.context().close();
  });

  thorough('a file is opened with its questions, and saved', async () => {
    const page = await pageFrom(origin);
    const text = `# moped: -r p:a => YES\n${TWO_RULES}`;
    await page.setInputFiles('#file', scratch.write('two.pds', Buffer.from(`\ufeff${text}`, 'utf16le')));
    await page.locator('#answer .facts', { hasText: 'two.pds' }).waitFor();
    expect(await verdictOn(page)).toBe('YES: p:a is reachable');
    const [download] = await Promise.all([page.waitForEvent('download'), page.click('#save')]);
    expect([download.suggestedFilename(), readFileSync(await download.path(), 'utf8')]).toEqual(['two.pds', text]);
  });

  thorough.each([
    [{ kind: 'ctl', query: 'AG EF main1' }, 'YES: AG EF main1 holds'],
    [{ kind: 'claim', automaton: 'never { accept: if :: (1) -> goto accept fi }' }, 'NO: A run is accepted'],
    [{ kind: 'reachable' }, 'q <main0>'],
    [{ kind: 'predecessors', query: 'main1' }, 'Shortest members'],
    [{ kind: 'violating', query: '<>main1' }, 'Shortest members'],
    [{ kind: 'reachable-violating', query: 'true' }, 'The set is empty.'],
    [{ kind: 'redundant-checks' }, 'no stack(…) condition'],
    [{ kind: 'assertions' }, 'only programs have assertions'],
    [{ query: 'main1', options: '--shortets' }, 'did you mean --shortest?'],
    [{ query: 'main1', options: '"' }, 'inside a quotation'],
    [{ query: 'main1', options: '--html x' }, 'writes no files'],
    [{ query: 'main1', options: '--final x' }, 'reads only the model'],
    [{ options: '--help' }, 'Exit codes'],
  ])('%j gives %s', async (question, expected) => {
    const page = await pageFrom(origin);
    await follow(page, {
      name: 'plot.pds',
      model: readFileSync(inRepository('examples/plot.pds'), 'utf8'),
      ...question,
    });
    expect(await verdictOn(page)).toContain(expected);
  });

  thorough('pre* and the graphs are those of their commands', async () => {
    const page = await pageFrom(origin);
    await page.selectOption('#models', 'lock-error.bp');
    await page.click('#saturation-tab');
    await page.selectOption('#direction', 'pre');
    await page.click('.stepper >> text=Last');
    const printed = (await outputOfCommand(page, 'saturation')).split('\n').filter((line) => line.includes(']->'));
    expect((await page.locator('.transition').allTextContents()).sort()).toEqual(printed.sort());
    await page.selectOption('#direction', 'post');
    await page.selectOption('#suggestions', '1');
    await page.click('#graphs-tab');
    for (const graph of ['heads', 'formula', 'negation', 'flow']) {
      await page.selectOption('#graph', graph);
      await settled(page);
      const edges = (await outputOfCommand(page, 'graphs')).match(/^\s*n\d+ -> n\d+/gm);
      expect(await page.locator('#graphs .label').count(), graph).toBe(edges?.length);
    }
  });

  thorough('a large automaton is not drawn', async () => {
    const page = await pageFrom(origin);
    const rules = Array.from({ length: 400 }, (_, at) => `q <s${at}> --> q <s${at + 1}>`);
    await follow(page, { model: `(q <s0>)\n${rules.join('\n')}`, query: 's1' });
    await page.click('#saturation-tab');
    expect(await page.textContent('#saturation .failure')).toContain('the automaton is too large to draw');
  });
});
