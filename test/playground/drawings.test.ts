import { describe, expect, test } from 'vitest';
import { BROWSERS, isInView } from '../browsers.js';
import { choose, example, outputOfCommand, settled, usePlayground } from './harness.js';

const transitionsOf = async (page) => (await outputOfCommand(page)).split('\n').filter((line) => line.includes(']->'));
const boxOf = (page, selector) => page.locator(selector).first().boundingBox();

describe.each(BROWSERS)('in %s', (browser) => {
  const visit = usePlayground(browser);

  test('post* on the plotter ends in the automaton that the command prints', async () => {
    const page = await visit(example('plot.pds'));
    await choose(page, 'saturation');
    const listed = () => page.locator('.transition').allTextContents();
    expect(await listed()).toEqual(['q -[main0]-> bottom']);
    await page.click('.stepper >> text=Next');
    expect(await page.textContent('.explanation')).toContain('q <main0> --> q <s0 main1> “draw”');
    expect(await page.locator('.label').allTextContents()).toEqual(['main0', 'main1']);
    expect(await page.textContent('.label[data-emphasis=new]')).toBe('main1');
    await choose(page, 'answer');
    expect(await page.locator('.cm-line.fired').count()).toBe(0);
    await choose(page, 'saturation');
    expect(await page.textContent('.cm-line.fired')).toContain('"draw"');
    await page.keyboard.press('ArrowLeft');
    expect(await listed()).toHaveLength(1);
    await page.keyboard.press('End');
    expect(await listed()).toEqual(await transitionsOf(page));
    expect(await page.locator('[data-emphasis=future]').count()).toBe(0);
  });

  test.each([
    ['plot.pds', 'main1'],
    ['lock-error.bp', 'error:E'],
  ])('pre* on %s starts from the target, can be read, and is that of its command', async (name, query) => {
    const page = await visit({ ...example(name), query });
    await choose(page, 'saturation', { direction: 'pre' });
    expect(await page.textContent('.explanation')).toMatch(/^The target adds/);
    await page.click('.stepper >> text=Last');
    expect((await page.locator('.transition').allTextContents()).sort()).toEqual((await transitionsOf(page)).sort());
    for (let at = await page.locator('#saturation .label').count(); at-- > 0; )
      expect(await isInView(page, `#saturation .label >> nth=${at}`)).toBe(true);
    expect((await boxOf(page, '#saturation .label')).height).toBeGreaterThan(12);
    expect(await page.textContent('#saturation .legend')).toContain('.: any stack symbol');
    await page.fill('#goal', 'other');
    expect(await page.isVisible('#saturation .outdated')).toBe(true);
  });

  test('a drawing has the warnings of its command', async () => {
    const page = await visit({ ...example('plot.pds'), query: 'q:mian1' });
    await choose(page, 'saturation', { direction: 'pre' });
    expect(await page.textContent('#saturation .notes')).toContain("no stack symbol 'mian1'");
    await page.selectOption('#kind', 'ltl');
    await page.fill('#query', '<>q:mian1');
    await choose(page, 'graphs', { graph: 'heads' });
    expect(await page.textContent('#graphs .notes')).toContain("no stack symbol 'mian1'");
  });

  test('the graphs are those of their commands', async () => {
    const page = await visit({
      ...example('plot.pds'),
      kind: 'ltl',
      query: '[](up0 -> <>down0)',
      options: '--shortest',
    });
    for (const graph of ['heads', 'formula', 'negation', 'flow']) {
      await choose(page, 'graphs', { graph });
      const edges = (await outputOfCommand(page)).match(/^\s*n\d+ -> n\d+/gm);
      expect(await page.locator('#graphs .label').count(), graph).toBe(edges?.length);
    }
  });

  test('a control flow names its procedures, branches and callees', async () => {
    const page = await visit();
    await choose(page, 'graphs');
    expect((await page.locator('.procedure').allTextContents()).sort()).toEqual([
      'error',
      'lock',
      'main',
      'unlock',
      'visit',
    ]);
    expect(await page.locator('#graphs .label').allTextContents()).toEqual(
      expect.arrayContaining(['true', 'false', 'calls lock']),
    );
    expect(await page.locator('#graphs .repeating').count()).toBe(0);
  });

  test('threads have a control flow, and no error in place of the other drawings', async () => {
    const page = await visit({ ...example('philosophers.bp'), kind: 'deadlock' });
    await choose(page, 'graphs');
    expect(await page.locator('.procedure').count()).toBe(2);
    await choose(page, 'graphs', { graph: 'heads' });
    await choose(page, 'saturation');
    expect(await page.locator('.output', { hasText: 'this program has threads' }).count()).toBe(2);
    expect(await page.locator('.failure').count()).toBe(0);
  });

  test('zooming keeps the place, dragging pans, and a button fits the whole', async () => {
    const page = await visit();
    await choose(page, 'graphs');
    const frame = await boxOf(page, '.canvas');
    const centre = { x: frame.x + frame.width / 2, y: frame.y + frame.height / 2 };
    /** The point of the drawing in the middle of the frame, as shares of its size. */
    async function middle() {
      const { x, y, width, height } = await boxOf(page, '.canvas g');
      return [(centre.x - x) / width, (centre.y - y) / height];
    }
    await page.getByRole('button', { name: 'Zoom in' }).click();
    const before = await boxOf(page, '.canvas g');
    await page.mouse.move(centre.x, centre.y);
    await page.mouse.down();
    await page.mouse.move(centre.x - 200, centre.y - 50, { steps: 3 });
    await page.mouse.up();
    expect((await boxOf(page, '.canvas g')).x).toBeCloseTo(before.x - 200, 0);
    expect(await page.evaluate(() => String(getSelection()))).toBe('');
    const place = await middle();
    await page.keyboard.press('+');
    expect(await middle()).toEqual(place.map((share) => expect.closeTo(share, 2)));
    expect(await isInView(page, '.canvas g')).toBe(false);
    await page.getByRole('button', { name: 'Fit' }).click();
    expect(await isInView(page, '.canvas g')).toBe(true);
    const fitted = await boxOf(page, '.canvas g');
    for (let times = 0; times < 25; times++) await page.keyboard.press('-');
    expect((await boxOf(page, '.canvas g')).width).toBeCloseTo(fitted.width, 0);
  });

  test('a large automaton is not drawn', async () => {
    const rules = Array.from({ length: 400 }, (_, at) => `q <s${at}> --> q <s${at + 1}>`);
    const page = await visit({ model: `(q <s0>)\n${rules.join('\n')}`, query: 's1' });
    await page.click('#saturation-tab');
    await settled(page);
    expect(await page.textContent('#saturation .failure')).toContain('the automaton is too large to draw');
  });
});
