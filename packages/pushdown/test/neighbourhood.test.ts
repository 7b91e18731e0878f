import { loadModel } from '@moped/languages';
import { Diagnostics } from '@moped/system';
import { expect, test } from 'vitest';
import { isNear } from '../src/solving/neighbourhood.js';

const RULES = {
  mainCallsA: 'q <main0> --> q <a0 main1>',
  mainCallsB: 'q <main1> --> q <b0 main2>',
  aBranches: 'q <a0> --> q <a1>',
  aReturns: 'q <a0> --> q <>',
  aCallsC: 'q <a1> --> q <c0 a2>',
  bCallsD: 'q <b0> --> q <d0 b1>',
  cCallsB: 'q <c0> --> q <b0 c1>',
  cCallsE: 'q <c0> --> q <e0 c1>',
  dCallsF: 'q <d0> --> q <f0 d1>',
};

function callsLeftOut(...witness) {
  const content = `(q <main0>)\n${Object.values(RULES).join('\n')}`;
  const { system } = loadModel(
    { name: 'm.pds', content },
    { diagnostics: new Diagnostics(), poll() {}, defines: new Map() },
  );
  const names = Object.keys(RULES);
  const near = isNear(
    system,
    witness.map((name) => names.indexOf(name)),
  );
  return names.filter((_, rule) => !near(rule));
}

test('the neighbourhood holds what the procedures of a witness call on any branch, and nothing deeper', () => {
  expect(callsLeftOut('mainCallsA', 'aReturns')).toEqual(['bCallsD', 'cCallsE', 'dCallsF']);
});

test('it grows with the witness', () => {
  expect(callsLeftOut('mainCallsA', 'aReturns', 'mainCallsB', 'bCallsD')).toEqual(['cCallsE', 'dCallsF']);
});
