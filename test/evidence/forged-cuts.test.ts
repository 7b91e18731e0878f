import { TRUE } from '@moped/system';
import { expect } from 'vitest';
import { writeCutCertificate } from '../../packages/checker/src/certificate/cuts/certificate.js';
import { Inquiry } from '../../packages/checker/src/inquiry.js';
import { checkReachability } from '../../packages/checker/src/queries/reachability.js';
import { PROVED, REFUTED, surprises, testWithZ3 } from './z3.js';

const PROGRAM = `decl int g(16), h(16);
  int(16) twice(int n(16)) begin
    decl int r(16);
    if n = 0 then return 0; fi
    h := 1;
    r := twice(n - 1);
    return r + 2;
  end
  void main() begin
    decl int i(16), sum(16);
    i, sum, g := 0, 0, 7;
    while i < 3 do i, sum := i + 1, sum + 2; od
    i := twice(i);
    if i != sum | g != 7 then E: skip; fi
  end`;

const BUGS = {
  'a first value': ['0, 0, 7', '0, 1, 7'],
  "a loop's step": ['sum + 2', 'sum + 3'],
  'a global that the callee was not to touch': ['h := 1', 'g := 1'],
  'an argument': ['twice(i)', 'twice(g)'],
  'a result': ['r + 2', 'r + 1'],
  'a guard': ['g != 7', 'g != 8'],
};

function search(source, options) {
  const ask = (inquiry) => checkReachability(inquiry, { kind: 'reach', target: 'E' });
  const { layer, marked, outcome } = Inquiry.run(source, { ...options, certificate: true }, ask).solved;
  const write = (invariant) => [...writeCutCertificate({ system: layer.system, marked }, invariant, layer)];
  return { system: layer.system, invariant: outcome.invariant, write };
}

/** The obligations of another program, which has the same statements and variables, with the given invariant. */
function transplanted(safe, other) {
  const { system, write } = search(other, { attempts: ['values'] });
  const [own, twins] = [safe.system, system].map(({ globals, scopes }) => [...globals, ...scopes.flat()]);
  const claims = safe.invariant.claims.map((claim) => ({
    ...claim,
    parameters: claim.parameters.map((each) => ({ ...each, variable: twins[own.indexOf(each.variable)] })),
  }));
  return write({ ...safe.invariant, claims });
}

for (const name of ['values', 'predicates']) {
  testWithZ3(`the invariant of ${name} does not serve a program with a bug`, () => {
    const safe = search(PROGRAM, { attempts: [name] });
    expect(surprises([['no bug', transplanted(safe, PROGRAM)]], PROVED)).toEqual([]);
    const forged = Object.entries(BUGS).map(([title, [old, bug]]) => [
      title,
      transplanted(safe, PROGRAM.replace(old, bug)),
    ]);
    expect(surprises(forged, REFUTED)).toEqual([]);
  });

  testWithZ3(`the invariant of ${name} fails if a claim is left out, or if all say nothing`, () => {
    const { invariant, write } = search(PROGRAM, { attempts: [name] });
    const { claims } = invariant;
    expect(claims.length).toBeGreaterThan(2);
    const anything = [{ hidden: [], condition: TRUE }];
    const forged = [
      ...claims.map((claim, at) => [`without ${at}`, claims.filter((each) => each !== claim)]),
      ['all true', claims.map((claim) => ({ ...claim, cases: anything }))],
    ];
    const certificates = forged.map(([title, kept]) => [title, write({ ...invariant, claims: kept })]);
    expect(surprises(certificates, REFUTED)).toEqual([]);
  });
}
