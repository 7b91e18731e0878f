import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { check, replay, toJson } from '@moped/checker';
import { describe, expect, test } from 'vitest';
import { inRepository, moped, scratchFolder, TWO_RULES } from '../cli/harness.js';
import { thorough } from '../scale.js';

const { path, read, write } = scratchFolder();
const input = (name) => inRepository(`test/faults/inputs/${name}`);
const warningsIn = (stderr) => stderr.match(/(?<=^warning: ).*/gm) ?? [];

describe("PDAAAL's format", () => {
  const accepting = (...edges) => ({ accepting: [9], edges: edges.map(([from, symbol]) => [from, symbol, 9]) });
  async function reach(states, initial, final) {
    const file = write('instance.json', JSON.stringify({ instance: [{}, { states }, initial, final] }));
    const { stdout, stderr } = await moped('-r', file);
    return { stdout, stderr, warnings: warningsIn(stderr) };
  }

  test.each(['wildcard-noop.json', 'unlisted-index.json'])('%s is reachable', async (name) => {
    expect(await moped('-r', input(name))).toMatchObject({ status: 0, stdout: 'YES.\n' });
  });

  test.each([{ '*': { to: 1, push: '*' }, A: [] }, { A: { to: 1, push: '*' } }, { A: { to: 1, swap: '*' } }])(
    '"*" is a plain symbol in %j',
    async (rules) => {
      const onTop = (symbol) => ({
        accepting: [9],
        edges: [
          [1, symbol, 9],
          [9, 'A', 9],
        ],
      });
      const warnings = ['here "*" is a symbol like any other'];
      expect(await reach([rules, {}], accepting([0, 'A']), onTop('*'))).toMatchObject({ stdout: 'YES.\n', warnings });
      expect(await reach([rules, {}], accepting([0, 'A']), onTop('A'))).toMatchObject({ stdout: 'NO.\n', warnings });
    },
  );

  test('the indices below one that a rule names are states, and those above are not', async () => {
    const from = (state) => reach([{ A: { to: 2, pop: '' } }], accepting([state, 'A']), accepting([state, 'A']));
    expect((await from(1)).stdout).toBe('YES.\n');
    expect((await from(3)).stdout).toBe('NO.\n');
  });

  test('a symbol that no rule mentions gets one warning', async () => {
    const states = [{ label: { to: 0, swap: 'other' } }];
    const { stderr, warnings } = await reach(states, accepting([0, 'lable']), accepting([0, 'other'], [0, 'lable']));
    expect(warnings).toEqual(["no rule mentions the symbol 'lable'"]);
    expect(stderr).toContain("did you mean 'label'?");
  });
});

describe('a comment mark in a pushdown system', () => {
  const placesIn = (stderr) => stderr.match(/(?<=starts a comment.*\n.*pds:)\d+:\d+/g) ?? [];

  test('is named where it was meant as a symbol', async () => {
    const { status, stderr } = await moped('-r', input('hash-symbol.pds'), 'a');
    expect(status).toBe(2);
    expect(stderr).toMatch(/^error: '#' starts a comment/);
    expect(placesIn(stderr)[0]).toBe('1:4');
  });

  test.each([
    ['p <a> --> p <b #>\n\np <b> --> p <>', ['2:16']],
    ['p <a#1> --> p <>', ['2:5']],
    ['p <a> --> q#1 <b>\np <b> --> p <>', ['2:12']],
    ['p <a> --> p <b> "#1" (4 % 2 = 0)\np <b> --> p <>', ['2:25']],
    ['p <a> --> p <b> # 1) if x > 0\np <b> -> p <>', []],
    ['p <a> --> p <b> (1 = 1 & # (always)\n&)', []],
  ])('is blamed only if it hides code: %j', async (rules, places) => {
    const { status, stderr } = await moped('-r', write('mark.pds', `(p <a>)\n${rules}\n`), 'a');
    expect({ status, places: placesIn(stderr) }).toEqual({ status: 2, places });
  });
});

describe('a suite table from a spreadsheet', () => {
  async function listed(name, text) {
    const { status, stdout } = await moped('suite', '--list', write(name, text));
    return { status, cases: stdout.replaceAll(path('/'), '').split('\n').filter(Boolean) };
  }
  const ROWS = [
    ['Model', 'Arguments', 'Verdict', 'Remark'],
    ['a,b;c.pds', '-r "q:a && x"', 'YES', 'two\nlines, NO; really'],
    ['d.bp', '-r', 'NO', ''],
  ];
  const TITLE = [['Drivers, 2nd run; all', '', '', ''], ['Reviewed', 'yes'], []];
  const quoted = (cell) => (/[",;\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);

  describe.each(['table.csv', 'table.tsv'])('%s', (name) => {
    test.each([',', ';', '\t'])('is separated by %j', async (separator) => {
      for (const rows of [ROWS, ROWS.slice(1), [...TITLE, ...ROWS], [[`sep=`, ''], ...ROWS.slice(1)]]) {
        const text = rows.map((row) => `${row.map(quoted).join(separator)}\r\n`).join('');
        const cases = ['a,b;c.pds -r "q:a && x" => YES', 'd.bp -r => NO'];
        expect(await listed(name, text)).toEqual({ status: 0, cases });
      }
    });
  });

  test.each(['a.bp,-r,NOO\nmodel,arguments,verdict\nb.bp,-r,NO', 'a.bp -r NO\nb.bp,-r,NO'])(
    'has no wrong row that passes for a title: %j',
    async (text) => expect(await listed('wrong.csv', text)).toEqual({ status: 2, cases: ['b.bp -r => NO'] }),
  );
});

describe('reports for other programs', () => {
  async function sarif(...args) {
    await moped(...args, '--sarif', path('out.sarif'));
    const [{ tool, results }] = JSON.parse(read('out.sarif')).runs;
    return { rule: tool.driver.rules[0], result: results[0], flow: results[0].codeFlows[0].threadFlows[0].locations };
  }

  thorough('SARIF keeps both ends of a long trace, and describes its rule', async () => {
    const { rule, result, flow } = await sarif('-r', input('counter.pds'), '{x = 12000}');
    expect(rule).toMatchObject({ fullDescription: { text: expect.any(String) }, help: { text: expect.any(String) } });
    expect(result.message.text).toContain('2,001 steps left out');
    expect(flow).toHaveLength(10_000);
    expect([0, 4999, 5000, 9999].map((at) => [flow[at].executionOrder, flow[at].location.message.text])).toEqual([
      [1, 'p <a> (x = 1)'],
      [5000, 'p <a> (x = 5000, then 2,001 steps left out)'],
      [7002, 'p <a> (x = 7002)'],
      [12_001, 'p <a>'],
    ]);
  });

  test("JUnit's classes are the models, in packages that are their folders", async () => {
    const models = ['a.bp', 'drivers/v1.2/read.bp', '/srv/m.pds'];
    const cases = models.map((model, at) => ({
      number: at + 1,
      model,
      arguments: '-r',
      status: 'pass',
      diagnostics: [],
    }));
    const report = { version: 1, selection: { cases: 3, digest: '0' }, shard: { index: 1, count: 1 }, cases };
    const { stdout } = await moped('suite', '--merge', write('run.json', JSON.stringify(report)), '--junit', '-');
    expect(stdout.match(/(?<=classname=")[^"]*/g)).toEqual(['a_bp', 'drivers.v1_2.read_bp', 'srv.m_pds']);
  });
});

const executable = inRepository('dist/moped.cjs');

describe.each([
  ['GBK', Buffer.from([0xd6, 0xd0, 0xce, 0xc4])],
  ['Shift-JIS', Buffer.from([0x93, 0xfa, 0x96, 0xbc])],
])('text in %s', (_, foreign) => {
  const saved = (name, text, bytes = foreign) =>
    write(name, Buffer.from(text.replaceAll('@', bytes.toString('latin1')), 'latin1'));
  const placesIn = (stderr) => stderr.match(/(?<=is not UTF-8, and was read as Latin-1\n.*\.\w+:)\d+:\d+/g) ?? [];
  const PLAIN = 'q <c> --> q <c> "plain"\n';
  const AUTOMATON = '{"accepting": [], "edges": []}';

  test.each([
    ['first.pds', '(q <a>) # @\nq <a> --> q <b> "#@"\n', ['2:19']],
    ['streamed.pds', `${TWO_RULES}${PLAIN}${'q <c> --> q <c> "@"\n'.repeat(3)}${PLAIN}`, ['5:18']],
    ['name.pds', '(q <a>)\nq <a> --> q <@>\n', ['2:14']],
    ['comment.pds', `# "@"\n${TWO_RULES}${PLAIN}% @\n${PLAIN}`, []],
    ['name.bp', '/* @ */\ndecl {//@}; void main() begin q: skip; end', ['2:9']],
    ['comment.bp', '// {@}\n/*\n@ */ void main() begin q: skip; end', []],
    ['name.json', `{"instance": [{}, {"states": {"q": {\n"@": []}}}, ${AUTOMATON}, ${AUTOMATON}]}`, ['2:2']],
  ])('gets one warning outside comments: %s', async (name, text, places) => {
    expect(placesIn((await moped('-r', saved(name, text), 'q')).stderr)).toEqual(places);
    expect(placesIn((await moped('-r', saved(name, text, Buffer.from('中é😀')), 'q')).stderr)).toEqual([]);
  });

  test('gets a warning in an automaton', async () => {
    const automaton = 'HOA: v1 Start: 0\nAP: 1 "@" Acceptance: 0 t --BODY-- State: 0 [0] 0 --END--';
    const { stderr } = await moped('-f', write('two.pds', TWO_RULES), saved('a.hoa', automaton));
    expect(placesIn(stderr)).toEqual(['2:8']);
  });

  test('gets a warning in a suite table', () => {
    const table = saved('foreign.csv', '# @\n@.bp,-r,NO\n');
    expect(placesIn(spawnSync(process.execPath, [executable, 'suite', table], { encoding: 'utf8' }).stdout)).toEqual([
      '2:1',
    ]);
  });
});

test("a full heap is a limit, also beside a young generation of Node 24's size", () => {
  const procedure = (n) => `void f${n}(a${n}) begin decl b${n}; b${n} := !a${n}; f${n + 1}(b${n}); end\n`;
  const model = write('large.bp', Array.from({ length: 60_000 }, (_, n) => procedure(n)).join(''));
  const flags = ['--max-old-space-size=48', '--max-semi-space-size=64'];
  const { status, stderr } = spawnSync(process.execPath, [...flags, executable, '-r', model], { encoding: 'utf8' });
  expect({ status, stderr }).toEqual({ status: 3, stderr: expect.stringMatching(/^error: Node's heap of 48 MB/) });
});

describe('toJson', () => {
  test('gives what the command prints', async () => {
    const name = input('counter.pds');
    const result = check(
      { name, content: readFileSync(name) },
      { kind: 'reach', target: '{x = 3}' },
      { from: '{x = 1}' },
    );
    const { stdout } = await moped('-r', name, '{x = 3}', '--from', '{x = 1}', '--json');
    const withoutStatistics = (text) => text.replace(/"statistics".*/, '');
    expect(withoutStatistics(toJson(result))).toBe(withoutStatistics(stdout));
  });

  test('gives what replay takes, whatever the constants and weights', () => {
    const model = "define N 1\nglobal int x(3);\n(p (x = N) <a>)\np <a> --> p <b> (x' = x + 1) weight 2\n";
    const tenfold = { identity: 0, combine: (a, b) => a + b, compare: (a, b) => a - b, of: () => 10 };
    for (const shortest of [true, tenfold]) {
      const saved = toJson(check(model, { kind: 'reach', target: 'b' }, { defines: { N: 4 }, shortest }));
      expect(replay(model, saved)).toMatchObject({ valid: true, steps: 2 });
      expect(JSON.parse(saved).trace.weight).toBe(shortest === true ? '2' : undefined);
    }
  });
});
