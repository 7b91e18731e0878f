import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { TWO_RULES } from '../cli/harness.js';
import { listIn, workspaces } from './harness.js';

const workspace = workspaces();

const list = (files, ...args) => listIn(workspace(files), ...args);

const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
const SAVED_AS = {
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'no final line end': (text) => text.trimEnd(),
  'UTF-8 with a mark': (text) => `\ufeff${text}`,
  'UTF-16LE': (text) => utf16(text.replaceAll('\n', '\r\n')),
  'UTF-16BE': (text) => utf16(text).swap16(),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
};

describe('expectations in comments', () => {
  test('are found in every kind of comment, and nowhere else', async () => {
    const { status, cases } = await list({
      'a.bp': `// moped: -r one => NO
        decl {// moped: -r name => NO}; //moped:-r two=>yes.
        /* moped: -r three => NO */ /** moped: -r four => NO
         * moped: "a => b" => YES
           moped: -r five => NO */
        moped: assume(a => b);
        // Moped: the original is slow here. Run moped -r a.bp.
        // later, moped: -r six => NO`,
      'b.PDS': `# moped: -DN=4 '<>main1' => YES\nq <a> --> q <> "# moped: -r label => NO /*" % moped: -r q:a => NO\nmoped: x`,
    });
    expect(cases).toEqual([
      'a.bp -r one => NO',
      'a.bp -r two => YES',
      'a.bp -r three => NO',
      'a.bp -r four => NO',
      'a.bp "a => b" => YES',
      'a.bp -r five => NO',
      "b.PDS -DN=4 '<>main1' => YES",
      'b.PDS -r q:a => NO',
    ]);
    expect(status).toBe(0);
  });

  test.each([
    ['moped: -r q:a', 'the expected verdict is missing'],
    ['moped: "a => b"', 'the expected verdict is missing'],
    ['moped: -r q:a => MAYBE', "'MAYBE' is not a verdict"],
    ['moped -r q:a => YES', "must start with 'moped:'"],
    ['Moped: -r q:a => YES', "must start with 'moped:'"],
    ['moped: -r "q:a => YES', 'end inside quotes'],
    ['moped: => YES', 'no query is given'],
    ['moped: -r q:a --fast => YES', "unknown option '--fast'"],
    ['moped: a U b => YES', "unexpected argument 'U'"],
    ['moped: -r --expect no => YES', '--expect no contradicts YES'],
    ['moped: -r --html x => YES', '--html writes a file'],
    ['moped: -r --sarif x => YES', '--sarif writes a file'],
    ['moped: -r --certificate x => NO', '--certificate writes a file'],
    ['moped: -rtN => YES', '-tN writes a file'],
    ...['--set reachable', '-r --json', '--dot flow', '-r1', '--help'].map((args) => [
      `moped: ${args} => YES`,
      'for a verdict',
    ]),
  ])('%s is reported with its place', async (comment, message) => {
    const { status, cases, stderr } = await list({ 'm.pds': `# moped: -r p:b => YES\n\n# ${comment}\n${TWO_RULES}` });
    expect(stderr).toContain(message);
    expect(stderr).toContain('--> m.pds:3:3');
    expect({ status, cases }).toEqual({ status: 2, cases: ['m.pds -r p:b => YES'] });
  });

  test('keep their lines across the chunks of a large file, and at the end of a very long line', async () => {
    const chunk = 1 << 18;
    const torn = `${'#'.repeat(chunk - 1)}\r\n${' '.repeat(chunk - 6)}# moped: -r torn => NO\r\n`;
    const rules = 'q <a> --> q <b> "# moped: a label"';
    const text = `${torn}${'q <a> --> q <>\r\n'.repeat(50_000)}${rules.repeat(100_000)} # moped: -r last => NO\r\n# moped:`;
    const { cases, stderr } = await list({ 'm.pds': text });
    expect(cases).toEqual(['m.pds -r torn => NO', 'm.pds -r last => NO']);
    expect(stderr.match(/--> .*/g)).toEqual(['--> m.pds:50004:3']);
  });
});

describe('C files', () => {
  const SOURCE = String.raw`#include <assert.h> // moped: -r one => NO
    # moped: -r directive => NO
    int f(int a) { return a % moped; /* moped: -r two => NO */ }
    char *s = "\" // moped: -r string => NO /*", q = '"'; // moped: -r three => NO
    char *t = "\\", r = '\''; /* "
     * moped: -r four => YES
     */ int c = '//'; moped: f(1);
    char *u = "joined \
    // moped: -r joined => NO";
    #warning don't // moped: -r five \
      => NO
    // moped: oops
  `;

  test.each(Object.keys(SAVED_AS))("saved with %s have C's comments", async (name) => {
    const { cases, stderr } = await list({ 'a.c': SAVED_AS[name](SOURCE), 'b.i': '# 1 "b.c"\n/* moped: -r => YES' });
    expect(cases).toEqual([
      'a.c -r one => NO',
      'a.c -r two => NO',
      'a.c -r three => NO',
      'a.c -r four => YES',
      'a.c -r five => NO',
      'b.i -r => YES',
    ]);
    expect(stderr.match(/--> .*/g)).toEqual(['--> a.c:12:8']);
  });

  test('without an expectation are passed over in silence, unless they are named', async () => {
    const space = workspace({
      'harness.c': '// moped: --assertions => NO',
      'moped-suite.tsv': 'listed.i\t-r\tNO',
      'listed.i': 'int x;',
      'source.c': 'int moped;',
      'empty.c': '',
      'binary.i': Buffer.alloc(99),
    });
    symlinkSync('nowhere', space.path('dangling.c'));
    execFileSync('mkfifo', [space.path('pipe.c')]);
    const cases = ['harness.c --assertions => NO', 'listed.i -r => NO'];
    expect(await listIn(space)).toEqual({ status: 0, cases, stderr: '' });
    expect((await listIn(space, space.path('source.c'))).stderr).toBe('note: nothing is expected of source.c\n');
    expect((await listIn(space, space.path('empty.c'))).stderr).toBe('error: empty.c is empty\n');
  });
});

test.each(Object.keys(SAVED_AS))('models and tables saved with %s give the same cases and errors', async (name) => {
  const texts = {
    'm.bp': '// moped: -r "{größe}" => NO\n\n// moped: oops\n// moped: -r => YES\n',
    'moped-suite.tsv': 'model\targuments\tverdict\nm.bp\t-r\n\nmüde.bp\t-r x\tNO\n',
  };
  const clean = await list(texts);
  expect(clean.cases).toEqual(['m.bp -r "{größe}" => NO', 'm.bp -r => YES', 'müde.bp -r x => NO']);
  expect(clean.stderr.match(/--> .*/g)).toEqual(['--> m.bp:3:4', '--> moped-suite.tsv:2:1']);
  expect(
    await list(Object.fromEntries(Object.entries(texts).map(([file, text]) => [file, SAVED_AS[name](text)]))),
  ).toEqual(clean);
});

describe('moped-suite.tsv', () => {
  const table = (...rows) => list({ 'sub/moped-suite.tsv': rows.map((row) => `${row.join('\t')}\n`).join('') });

  test('takes cells as they are typed and as spreadsheets quote them', async () => {
    const { status, cases } = await table(
      ['# typed'],
      ['a.pds', '"<>a" -DN=3', 'yes'],
      ['b.pds', '"a U b"', ' NO ', 'a remark'],
      ['', '', ''],
      ['"c d.pds"', '"-r ""q:a && x"""', '"NO"', '"two\nlines"'],
      ['..\\e.pds', '"""a U b"""', 'YES', '', ''],
      ['""', '""', '""'],
    );
    expect(cases).toEqual([
      'e.pds "a U b" => YES',
      'sub/a.pds "<>a" -DN=3 => YES',
      'sub/b.pds "a U b" => NO',
      'sub/c d.pds -r "q:a && x" => NO',
    ]);
    expect(status).toBe(0);
  });

  test('follows the order of its header', async () => {
    const { cases } = await table([''], ['Verdict', 'Owner', '"Model"', 'Arguments'], ['NO', 'x', 'a.bp', '-r']);
    expect(cases).toEqual(['sub/a.bp -r => NO']);
  });

  test('has no row that is passed over for being wrong', async () => {
    const { status, cases, stderr } = await table(
      ['a.bp', '-r', 'NOO'],
      ['a.bp,-r,NO'],
      ['', '-r', 'NO'],
      ['a.bp', '"<>x', 'NO'],
      ['a.bp', '<>y"', 'NO'],
    );
    expect(stderr.match(/(?<=tsv:)\d/g).sort()).toEqual(['1', '2', '3', '4', '5']);
    expect({ status, cases }).toEqual({ status: 2, cases: [] });
  });
});

describe('the choice of cases', () => {
  const ASKS = '// moped: -r => NO\n';
  const files = { 'b/c.bp': ASKS, 'a.bp': ASKS + ASKS.replace('-r', '-r E'), 'quiet.pds': TWO_RULES };

  test('leaves out hidden folders and other files, and names models without a case', async () => {
    const { cases, stderr } = await list({ ...files, '.git/x.bp': ASKS, 'node_modules/x.bp': ASKS, 'x.md': ASKS });
    expect(cases).toEqual(['a.bp -r => NO', 'a.bp -r E => NO', 'b/c.bp -r => NO']);
    expect(stderr).toBe('note: nothing is expected of quiet.pds\n');
  });

  test('has each model once, however often paths and links lead to it', async () => {
    const space = workspace(files);
    symlinkSync('..', space.path('b/up'));
    expect((await listIn(space, space.path('b'), space.path('a.bp'))).cases).toHaveLength(3);
  });

  test('follows .. from where a linked table really is', async () => {
    const space = workspace({ '.real/tables/moped-suite.tsv': '../m.bp\t-r\tNO' });
    symlinkSync('.real/tables', space.path('link'));
    expect((await listIn(space)).cases).toEqual(['.real/m.bp -r => NO']);
  });

  test('reports models that cannot be read', async () => {
    const space = workspace({ 'empty.bp': '', 'binary.bp': Buffer.alloc(99) });
    symlinkSync('nowhere', space.path('dangling.bp'));
    execFileSync('mkfifo', [space.path('pipe.pds')]);
    expect((await listIn(space)).stderr.split('\n')).toEqual([
      'error: binary.bp is a binary file, not text',
      'error: cannot read dangling.bp: no such file or directory',
      'error: empty.bp is empty',
      'error: cannot read pipe.pds: it is not a regular file',
      '',
    ]);
  });

  test('--query replaces the expectations, and --filter and --shard narrow them', async () => {
    const queried = await list({ ...files, 'moped-suite.tsv': 'n.json\t-r\tNO\na.bp\t-r\tNO' }, '--query', '-r X');
    expect(queried.cases).toEqual(['a.bp -r X', 'b/c.bp -r X', 'n.json -r X', 'quiet.pds -r X']);
    expect((await list(files, '--query', '-r => yes', '--filter', 'quiet')).cases).toEqual(['quiet.pds -r => YES']);
    expect((await list(files, '--filter', 'bp -r$', '--shard', '2/2')).cases).toEqual(['b/c.bp -r => NO']);
    expect(await list(files, '--shard', '4/4')).toMatchObject({ status: 0, cases: [] });
  });

  test.each([
    [{}, [], 'no case is found'],
    [{ 'm.pds': TWO_RULES }, [], 'no case is found'],
    [files, ['--filter', 'nothing'], 'no case matches'],
    [files, ['--filter', '('], 'Invalid regular expression'],
    [files, ['missing'], 'cannot read missing'],
    [files, ['--query', '-r --html x'], 'in --query: --html writes a file'],
    [files, ['--shard', '0/2'], 'from 1 to N'],
    [files, ['--shard', '3/2'], 'from 1 to N'],
    [files, ['--jobs', '0'], '1 or more'],
    [files, ['--json', 'x'], 'cannot be used with'],
  ])('refuses bad usage %#', async (content, args, message) => {
    expect(await list(content, ...args)).toEqual({ status: 2, cases: [], stderr: expect.stringContaining(message) });
  });
});
