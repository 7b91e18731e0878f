import { FALSE, TRUE } from '@moped/bdd';
import { expect } from 'vitest';
import { writeCertificate } from '../../packages/checker/src/certificate/certificate.js';
import { Inquiry } from '../../packages/checker/src/inquiry.js';
import { checkReachability } from '../../packages/checker/src/queries/reachability.js';
import { invariantOf } from '../../packages/pushdown/src/proof/invariant.js';
import { enough } from '../scale.js';
import { example, randomProblems } from './models.js';
import { answersTo, REFUTED, surprises, testWithZ3 } from './z3.js';

function search(source, target, options = {}) {
  const { layer, marked, outcome, saturated } = Inquiry.run(
    source,
    { method: 'post', ...options, certificate: true },
    (inquiry) => checkReachability(inquiry, { kind: 'reach', target }),
  ).solved;
  const { saturation } = saturated;
  const write = (invariant = invariantOf(saturation)) => [
    ...writeCertificate({ system: layer.system, marked }, invariant, layer),
  ];
  return {
    found: outcome.found,
    system: layer.system,
    saturation,
    claims: invariantOf(saturation).claims,
    write,
  };
}

/** The obligations of one model with the invariant of another, which has the same statements and variables. */
function transplanted(safe, other, target) {
  const { system, write } = search(other, target);
  const variables = [...system.globals, ...system.scopes.flat()];
  const twin = ({ name, isGlobal }) => variables.find((each) => each.name === name && each.isGlobal === isGlobal);
  const { nodes, unchanged, ...rest } = invariantOf(search(safe, target).saturation);
  return write({
    ...rest,
    nodes: new Map([...nodes].map(([number, node]) => [number, { ...node, variable: twin(node.variable) }])),
    unchanged: new Map([...unchanged].map(([context, globals]) => [context, globals.map(twin)])),
  });
}

const PROGRAM = `decl g, h;
  void leaf() begin h := !h; end
  bool same(x) begin return x; end
  void main() begin
    decl y;
    g := F;
    y := same(T);
    leaf();
    if g | !y then E: skip; fi
  end`;

testWithZ3('a model with the bug put back fails the obligations', () => {
  const bugs = {
    'a global that the callee was not to touch': ['h := !h', 'g := !g'],
    'an argument': ['same(T)', 'same(*)'],
    'a result': ['return x', 'return !x'],
    'an assignment': ['g := F', 'g := h'],
    'a guard': ['g | !y', 'h | !y'],
  };
  const certificates = Object.entries(bugs).map(([title, [old, bug]]) => [
    title,
    transplanted(PROGRAM, PROGRAM.replace(old, bug), 'E'),
  ]);
  certificates.push(['the lock example', transplanted(example('lock.bp'), example('lock-error.bp'), 'error:E')]);
  expect(surprises(certificates, REFUTED)).toEqual([]);
  expect(answersTo([transplanted(PROGRAM, PROGRAM, 'E')])).toEqual(['unsat']);
});

testWithZ3('a weakened invariant fails them, whichever of its claims gives way', () => {
  const { saturation, claims, write } = search(example('lock.bp'), 'error:E');
  const certificates = claims
    .filter(({ values }) => values !== true)
    .map(({ id }) => {
      const values = saturation.automaton.label(id);
      saturation.automaton.setLabel(id, TRUE);
      const certificate = write();
      saturation.automaton.setLabel(id, values);
      return [`claim ${id}`, certificate];
    });
  expect(certificates.length).toBeGreaterThan(enough(15));
  expect(surprises(certificates, REFUTED)).toEqual([]);
});

// Without abstraction the invariant is the least one, so this finds any behaviour that the obligations leave out.
testWithZ3('an invariant that lacks one reachable state fails them', () => {
  const certificates = randomProblems(60).flatMap(({ title, random, source, settings }) => {
    const { saturation, claims, write } = search(source, 'false', { ...settings, abstraction: false });
    if (claims.length === 0) return [];
    const { bdd, layout } = saturation.encoded;
    const { id } = random.pick(claims);
    const values = saturation.automaton.label(id);
    const variables = bdd.support(values);
    const some = bdd.and(values, bdd.cube(random.sample(variables, 2).map((each) => [each, random.chance(0.5)])));
    saturation.automaton.setLabel(id, bdd.andNot(values, layout.pick(some === FALSE ? values : some, variables).cube));
    return [[title, write()]];
  });
  expect(certificates.length).toBeGreaterThan(enough(40));
  expect(surprises(certificates, REFUTED)).toEqual([]);
});

testWithZ3('a true invariant does not exclude a reachable target', () => {
  const certificates = randomProblems(45).flatMap(({ title, source, path, settings }) => {
    const { found, write } = search(source, path.target, { ...settings, abstraction: false, exhaustive: true });
    return found ? [[title, write()]] : [];
  });
  expect(certificates.length).toBeGreaterThan(enough(15));
  expect(surprises(certificates, REFUTED)).toEqual([]);
});
