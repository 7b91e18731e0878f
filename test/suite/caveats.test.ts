import { expect, test } from 'vitest';
import { statuses, workspaces } from './harness.js';

const workspace = workspaces();
const FILES = {
  'overflow.bp': '// moped: -r L => NO\ndecl int n(1) := 1;\nvoid main() begin n := n + 1; L: skip; end\n',
  'plain.bp':
    '// moped: -r L => NO\n// moped: -r L -DM=2 => NO\ndefine N 1\nvoid main() begin if F then L: skip; fi end\n',
  'plain.pds': '# moped: -r q:b -DM=2 => NO\n(q <a>)\nq <b> --> q <>\n',
};
const WORDS = 'the runs through it were not checked';

test('every report has the caveats, and merging keeps them', async () => {
  const { suite, read, json } = workspace(FILES);
  const { status, stdout } = await suite('.', '--json', 'a.json');
  expect(status).toBe(0);
  expect(stdout).toContain(WORDS);
  expect(stdout).toContain('4 cases: 4 passed (1 with a caveat)');
  expect(json('a.json').cases.map(({ caveats }) => caveats.map(({ kind }) => kind))).toEqual([
    ['failed-assertion'],
    [],
    [],
    [],
  ]);
  const formats = ['json', 'junit', 'csv', 'html', 'sarif'];
  await suite('--merge', 'a.json', ...formats.flatMap((format) => [`--${format}`, `b.${format}`]));
  for (const format of formats) expect(read(`b.${format}`), format).toContain(WORDS);
  expect(json('b.sarif').runs[0].results).toMatchObject([
    {
      ruleId: 'caveat',
      level: 'warning',
      locations: [{ physicalLocation: { artifactLocation: { uri: 'overflow.bp' }, region: { startLine: 3 } } }],
    },
  ]);
});

test('--strict fails a case with a caveat, or with a -D that names no constant', async () => {
  const { suite, json, read } = workspace(FILES);
  const { status, stdout } = await suite('.', '--strict', '--json', 'a.json', '--junit', 'a.xml', '--sarif', 'a.sarif');
  expect(status).toBe(1);
  expect(stdout).toContain('4 cases: 1 passed, 3 failed by --strict');
  expect(statuses(json('a.json'))).toEqual([
    'overflow.bp -r L: fail',
    'plain.bp -r L: pass',
    'plain.bp -r L -DM=2: fail',
    'plain.pds -r q:b -DM=2: fail',
  ]);
  expect(read('a.xml')).toMatch(/<failure type="fail" message="--strict allows no caveat.*message="-DM has no effect/s);
  expect(json('a.sarif').runs[0].results.map(({ ruleId, level }) => `${ruleId} ${level}`)).toEqual([
    'failed error',
    'caveat error',
    'failed error',
    'failed error',
  ]);
});

test('a case may be strict by itself, and SARIF points at an expectation that is not met or at a mistake', async () => {
  const { suite, json } = workspace({
    'a.bp': FILES['overflow.bp'].replace('-r L', '-r L --strict'),
    'b.bp': 'void main() begin L: skip; end\n// moped: -r L => NO\n',
    'c.bp': '// moped: -r L => NO\nvoid main() begin\nL: f(); end\n',
  });
  await suite('.', '--sarif', 'a.sarif');
  const failures = json('a.sarif').runs[0].results.filter(({ ruleId }) => ruleId !== 'caveat');
  expect(
    failures.map(({ ruleId, locations: [{ physicalLocation: at }] }) => [
      ruleId,
      at.artifactLocation.uri,
      at.region.startLine,
    ]),
  ).toEqual([
    ['failed', 'a.bp', 1],
    ['failed', 'b.bp', 2],
    ['no-verdict', 'c.bp', 3],
  ]);
});
