import { decodeBytes } from '@moped/languages';
import { SourceText } from '@moped/system';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DiagnosedError } from '../../../system/src/errors/diagnostics.js';
import { pdsGrammar } from '../../src/pds/grammar/grammar.js';
import { readPds } from '../../src/pds/grammar/reader.js';
import { PdsLowering } from '../../src/pds/lowering/lower.js';
import { brief, contextWith, inChunks, load, refusal } from './support.js';

const oneOf = (...choices) => fc.constantFrom(...choices);
const usually = (usual, ...rare) => fc.oneof({ weight: 12, arbitrary: oneOf(...usual) }, oneOf(...rare));
const name = usually(['p', 'q', 'a', '_1', 'a.b'], 'weight', 'weights', 'atoms', 'A', 'int', 'define', 'stack');
const gap = usually([' ', ' ', '', '\t'], '\n', ' # "é <\n');
const lineEnd = usually(['\n', '\n', '\r\n', '\r'], ' ', '\n\n', ' % p <a> --> p <a>\n', '\n# x\r\n  ');
const tokens = fc.tuple(
  name,
  fc.constant('<'),
  name,
  fc.constant('>'),
  usually(['-->'], '==>', '-->'),
  name,
  fc.constant('<'),
  fc.array(name, { maxLength: 3 }).map((word) => word.join(' ')),
  fc.constant('>'),
  usually(['', '"r"', '"7"'], '""', '"# é\t%"', '"p <a> --> p <a>"', '"\xc3\xa9"'),
  usually(['', '', '(1 = 1)'], '(1=2)', '( 0=0 )', '(1 = 11)', "(g' == g)", '(1 = 1 & g)'),
  usually(
    ['', '', ' weight 3'],
    ' weight 0',
    ' weight 007',
    ' weight 123456789012345678901',
    ' weight 2\n+ 1',
    '\nweight 4',
  ),
);
const rule = fc
  .tuple(tokens, fc.array(gap, { minLength: 12, maxLength: 12 }), lineEnd)
  .map(([parts, gaps, end]) => parts.map((part, at) => gaps[at] + part).join('') + end);
const file = fc
  .tuple(
    oneOf('', 'local (a, p) bool l;\n', 'local (a) bool l; local (q) bool l, m;\r'),
    fc.array(rule, { maxLength: 30, size: 'max' }),
  )
  .map(([locals, rules]) => `global bool g;\n${locals}(p <a>)\n${rules.join('')}`);
const sizes = fc.array(fc.integer({ min: 1, max: 200 }), { minLength: 1, maxLength: 4 });

/** Everything about the model that `read` builds, or its first error. */
function outcome(read) {
  const context = contextWith();
  const lowering = new PdsLowering('m.pds', context);
  try {
    read(lowering, context.diagnostics);
    const model = lowering.finish(undefined);
    const { rules, actions } = model.system;
    return Array.from({ length: rules.count }, (_, at) => [
      [rules.control[at], rules.nextControl[at]].map((control) => [control, model.controlName(control)]),
      [rules.symbol[at], rules.nextSymbol[at], rules.savedSymbol[at]].map(
        (symbol) => symbol >= 0 && [symbol, model.describeSymbol(symbol)],
      ),
      actions[rules.action[at]],
      model.describeRule(at),
      model.weightOf(at),
    ]);
  } catch (error) {
    if (error instanceof DiagnosedError) return error.diagnostics.find(({ severity }) => severity === 'error');
    throw error;
  }
}

/** Returns whether the text is a model. */
function expectSameAsGrammar(text, chunkSizes) {
  const bytes = Buffer.from(text, 'latin1');
  const source = new SourceText('m.pds', decodeBytes(bytes));
  const expected = outcome((lowering, diagnostics) =>
    pdsGrammar().readStatements(source, diagnostics, lowering.statement),
  );
  const streamed = outcome((lowering, diagnostics) =>
    readPds(inChunks(bytes, chunkSizes), 'm.pds', lowering, diagnostics, () => {}),
  );
  expect(streamed).toEqual(expected);
  return Array.isArray(expected);
}

test('the scanner and the grammar build the same model', () => {
  let accepted = 0;
  const property = fc.property(file, sizes, fc.boolean(), (text, chunkSizes, trim) => {
    if (expectSameAsGrammar(trim ? text.trimEnd() : text, chunkSizes)) accepted++;
  });
  fc.assert(property, { seed: 3, numRuns: 400 });
  expect(accepted).toBeGreaterThan(300);
});

test('the scanner and the grammar find the same first error', () => {
  const damage = fc.tuple(fc.nat(), fc.nat(3), oneOf('', '"', '(', '<', '>', '\n', '\0', '9', '.', ';', 'weight '));
  const property = fc.property(file, sizes, damage, (text, chunkSizes, [position, removed, inserted]) => {
    const at = position % text.length;
    expectSameAsGrammar(text.slice(0, at) + inserted + text.slice(at + removed), chunkSizes);
  });
  fc.assert(property, { seed: 4, numRuns: 600 });
});

const network = (count, end) =>
  Array.from({ length: count }, (_, i) => `r${i % 700}<l${i}> --> r${i % 9}<l${i >> 1} x> "rule ${i}"${end}`).join('');

test('plain rules bypass the grammar', () => {
  const context = contextWith();
  const { controls, symbols } = new PdsLowering('m.pds', context);
  const seen = { plain: 0, parsed: 0 };
  const listener = { controls, symbols, statement: () => seen.parsed++, plainRule: () => seen.plain++ };
  readPds([Buffer.from(`(p <a>)\n${network(100, ' (1 = 1) weight 2\r\n')}`)], 'm.pds', listener, context.diagnostics);
  expect(seen).toEqual({ plain: 98, parsed: 3 });
});

test('a long file keeps its names, labels and lines, but not its text', () => {
  const model = load(`(p <a>)\n${network(120_000, '\n')}`);
  const { rules } = model.system;
  expect(model.text).toBeUndefined();
  for (const at of [1, 4567, 119_998]) {
    expect(model.describeRule(at)).toEqual({ line: at + 2, label: `rule ${at}` });
    expect([model.controlName(rules.control[at]), model.describeSymbol(rules.symbol[at]).name]).toEqual([
      `r${at % 700}`,
      `l${at}`,
    ]);
  }
});

test.each(['\r\n', ' (2 > 1)\n'])('errors deep in a file have their lines: %j', (end) => {
  const text = `(p <a>)\n${network(9000, end)}  p <a> -> p <b>\n${network(9000, end)}p <a> --> p <b> (x)`;
  expect(refusal(text).diagnostics.map(brief)).toEqual([
    expect.stringMatching(/^9002:9 expected '-->'/),
    "18003:18 unknown variable 'x'",
  ]);
});

test('a label may be longer than a chunk', () => {
  const label = 'x'.repeat(600_000);
  const model = load(`(p <a>)\n${network(2, '\n')}p <a> --> p <> "${label}"\n${network(2, '\n')}`);
  expect([model.describeRule(2).label === label, model.describeRule(3).label]).toEqual([true, 'rule 0']);
});
