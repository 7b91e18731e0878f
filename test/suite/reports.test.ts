import { readdirSync, readFileSync } from 'node:fs';
import { XMLParser } from 'fast-xml-parser';
import { describe, expect, test } from 'vitest';
import { isInView, useBrowser } from '../browsers.js';
import { inRepository, moped, TWO_RULES } from '../cli/harness.js';
import { workspaces } from './harness.js';

const workspace = workspaces();
/** Written by the first release. Never write them anew: users have such files. */
const STORED = [1, 2].map((index) => inRepository(`test/suite/version-1/shard-${index}.json`));

/** Saves a whole report with these cases, and gives its path. */
function saved(cases, changes = {}) {
  const complete = (each, index) => ({
    number: index + 1,
    model: `${index}.bp`,
    arguments: '-r',
    status: 'pass',
    diagnostics: [],
    ...each,
  });
  const selection = { cases: cases.length, digest: 'd' };
  const report = { version: 1, selection, shard: { index: 1, count: 1 }, cases: cases.map(complete), ...changes };
  return workspace({ 'r.json': JSON.stringify(report) }).path('r.json');
}
const converted = async (format, ...args) => (await moped('suite', '--merge', ...args, `--${format}`, '-')).stdout;

const HOSTILE = '</script></pre>]]><img src=x onerror="alert(1)">&amp;\x1b[2J\ufffe';
const hostileReport = () =>
  saved([
    {
      model: HOSTILE,
      arguments: HOSTILE,
      status: 'fail',
      expected: 'NO',
      verdict: 'YES',
      seconds: 1,
      trace: HOSTILE,
      origin: { file: HOSTILE, line: 1 },
    },
    { status: 'error', diagnostics: [{ severity: 'error', message: HOSTILE }] },
    { status: 'unfinished' },
  ]);

describe('stored reports', () => {
  test('of version 1 still open, and lose nothing', async () => {
    const { status, stdout } = await moped('suite', '--merge', ...STORED);
    expect(stdout).toMatch(
      /--- START ---.*\n5 cases: 2 passed, 1 with an unexpected verdict, 1 with bad input, 1 out of time\n$/s,
    );
    expect(status).toBe(1);
    const cases = STORED.flatMap((path) => JSON.parse(readFileSync(path, 'utf8')).cases);
    expect(JSON.parse(await converted('json', ...STORED)).cases).toEqual(cases.sort((a, b) => a.number - b.number));
  });

  test('open as UTF-16, which some shells make of redirected output', async () => {
    const { path } = workspace({ 'r.json': Buffer.from(`\ufeff${readFileSync(STORED[0], 'utf8')}`, 'utf16le') });
    expect(await converted('csv', path('r.json'), STORED[1])).toBe(await converted('csv', ...STORED));
  });

  const shard = (index, count, digest = 'd') =>
    saved([{ number: index }], { shard: { index, count }, selection: { cases: count, digest } });
  test.each([
    ['shard 2/2 is missing', () => [STORED[0]]],
    ['shards 1/4, 3/4 are missing', () => [shard(4, 4), shard(2, 4)]],
    ['shard 1/2 is given twice', () => [...STORED, STORED[0]]],
    ['shards of different suites', () => [shard(1, 2), shard(2, 2, 'other')]],
    ['is one of 2 shards, but', () => [shard(1, 2), shard(2, 3)]],
    ['its cases are not those of its shard', () => [saved([{}], { selection: { cases: 2, digest: 'd' } })]],
    ['its cases are not those of its shard', () => [saved([{}, { number: 1 }])]],
    ['cases.0.status is missing or wrong', () => [saved([{ status: '<b>' }])]],
    ['has version 2', () => [saved([{}], { version: 2 })]],
    ['it is not JSON', () => [inRepository('examples/lock.bp')]],
    ['version is missing or wrong', () => [inRepository('examples/tunnel.json')]],
  ])('are not merged if: %s', async (message, paths) => {
    expect(await moped('suite', '--merge', ...paths())).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });
});

test('--baseline lists changed verdicts and real slowdowns', async () => {
  const timed = (verdict, seconds) => ({ verdict, seconds });
  const before = saved([
    timed('NO', 1),
    timed('NO', 1),
    timed('NO', 1),
    timed('NO', 0.01),
    timed('NO', 10),
    { ...timed('NO', 1), model: 'old.bp' },
  ]);
  const now = saved([
    timed('NO', 2),
    timed('YES', 1),
    { status: 'timeout' },
    timed('NO', 0.2),
    timed('NO', 12),
    timed('NO', 1),
  ]);
  expect((await moped('suite', '--merge', now, '--baseline', before)).stdout).toContain(`
Since ${before}: 2 changed, 1 slower, 1 case new, 1 case no longer run
  changed  NO -> YES           1.bp -r
  changed  NO -> timeout       2.bp -r
  slower   1.000 s -> 2.000 s  0.bp -r
`);
});

test('bad destinations are refused before anything runs', async () => {
  const { folder, path, read } = workspace({ 'm.pds': TWO_RULES });
  for (const [message, ...args] of [
    ['it is an input of this run', '--csv', path('m.pds')],
    ['no such file or directory', '--json', path('missing/out.json')],
    ['two outputs go to', '--json', path('out'), '--html', path('out')],
    ['two outputs go to standard output', '--json', '-', '--csv', '-'],
    ['cannot read', '--baseline', path('missing.json')],
  ]) {
    const outcome = await moped('suite', folder, '--query', '-r p:b', ...args);
    expect(outcome).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
  }
  expect([readdirSync(folder), read('m.pds')]).toEqual([['m.pds'], TWO_RULES]);
});

test.runIf(process.platform === 'linux')('a full disk under one report does not cost the others', async () => {
  const { path, read } = workspace();
  const outcome = await moped('suite', '--merge', saved([{}]), '--json', '/dev/full', '--csv', path('out.csv'));
  expect(outcome).toEqual({
    status: 2,
    stdout: expect.stringContaining('1 passed'),
    stderr: expect.stringContaining('no space'),
  });
  expect(read('out.csv')).toContain('0.bp');
});

describe("users' text stays text", () => {
  test('on a terminal', async () => {
    expect((await moped('suite', '--merge', hostileReport())).stdout).not.toContain('\x1b');
  });

  test('in CSV', async () => {
    const models = ['=1+1', '+a', '@a', '\t=a', 'a,"b"\n=c', 'a;=b'];
    const rows = (await converted('csv', saved(models.map((model) => ({ model }))))).split('\r\n').slice(1, -1);
    expect(rows).toEqual(
      ["'=1+1", "'+a", "'@a", `"' =a"`, '"a,""b"" =c"', '"a;=b"'].map((cell) => `${cell},'-r,pass,,,,,,,,,`),
    );
  });

  test('in JUnit XML', async () => {
    const parser = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: '' });
    const { testsuite } = parser.parse(await converted('junit', hostileReport()), true).testsuites;
    const text = HOSTILE.replace('\x1b', '\ufffd').replace('\ufffe', '\ufffd');
    expect(testsuite).toMatchObject({ tests: '3', failures: '1', errors: '1', skipped: '1' });
    expect(testsuite.testcase).toMatchObject([
      {
        classname: text.replaceAll('/', '.'),
        name: text,
        failure: { '#text': expect.stringContaining(`YES\n${text}`) },
      },
      { error: { type: 'error', message: text } },
      { skipped: {} },
    ]);
  });
});

describe('the page', () => {
  const open = useBrowser();
  const column = (page, number) => page.locator(`#cases tbody td:nth-child(${number})`).allTextContents();

  test('puts failures first, and sorts by numbers and by names', async () => {
    const cases = [{ seconds: 9 }, { seconds: 10, model: '10.bp' }, { status: 'error' }, { seconds: 0 }];
    const page = await open([await converted('html', saved(cases))]);
    expect(await column(page, 2)).toEqual(['2.bp', '0.bp', '10.bp', '3.bp']);
    await page.getByRole('button', { name: 'time' }).click();
    expect(await column(page, 6)).toEqual(['10.000 s', '9.000 s', '0.000 s', '-']);
    await page.keyboard.press('Enter');
    expect(await column(page, 6)).toEqual(['-', '0.000 s', '9.000 s', '10.000 s']);
    await page.getByRole('button', { name: 'model' }).click();
    expect(await column(page, 2)).toEqual(['0.bp', '2.bp', '3.bp', '10.bp']);
  });

  test('says what the terminal says of a vacuous pass and of a model without an expectation', async () => {
    const { path, read, suite } = workspace({
      'vacuous.bp': '// moped: "[](a -> <>b)" => YES\nvoid main() begin while T do b: skip; od a: skip; end',
      'unasked.bp': 'void main() begin skip; end',
    });
    const { stdout, stderr } = await suite('.', '--html', 'r.html', '--json', 'r.json');
    for (const html of [read('r.html'), await converted('html', path('r.json'))]) {
      const page = await open([html]);
      expect(await page.textContent('header .badge.notice')).toBe('1 passed (1 with a caveat)');
      expect(await page.locator('.badge.good').count()).toBe(0);
      expect(stdout).toContain("'a' never holds");
      expect(await page.textContent('.details pre')).toContain("'a' never holds");
      expect(stderr).toContain('unasked.bp');
      expect(stderr).toContain(await page.textContent('.remark'));
    }
  });

  test('keeps its headings in view', async () => {
    const page = await open([await converted('html', saved(Array.from({ length: 100 }, () => ({}))))]);
    await page.locator('#cases tbody tr').nth(80).scrollIntoViewIfNeeded();
    expect(await isInView(page, '#cases th')).toBe(true);
  });

  test('leads from the table and from the plot to a trace', async () => {
    for (const link of ['#cases a:text("trace")', '.plot circle.bad']) {
      const page = await open([await converted('html', ...STORED)]);
      await page.click(link);
      expect(await page.textContent(':target pre')).toContain('--- START ---');
    }
  });

  test("shows users' text as text", async () => {
    const page = await open([
      await converted('html', hostileReport(), '--baseline', saved([{ model: HOSTILE, arguments: HOSTILE }])),
    ]);
    expect([(await column(page, 2))[0], await page.textContent('.baseline code')]).toEqual([
      HOSTILE,
      `${HOSTILE} ${HOSTILE}`,
    ]);
    expect(await page.locator('img').count()).toBe(0);
  });
});
