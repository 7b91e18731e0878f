import { random } from './random.mjs';

/** The counts of variables follow Figures 4.12 to 4.14 of Schwoon 2002; the statements are made up. */
export const PROFILES = {
  lock: { statements: 50, globals: 6, locals: 42, args: 12, returns: 12 },
  irp: { statements: 60, globals: 18, locals: 48, args: 18, returns: 18 },
  serial: { statements: 50, globals: 27, locals: 330, args: 21, returns: 27 },
};

const range = (n) => Array.from({ length: n }, (_, i) => i);
/** Each C variable is three mutually exclusive predicates. */
const predicates = (variable) => range(3).map((n) => `{${variable}==${n}}`);
const list = (variables) => variables.flatMap(predicates).join(', ');
const indent = (lines) => lines.map((line) => `  ${line}`);

function exclusive(variable) {
  const [a, b, c] = predicates(variable);
  return `!(${a} & ${b}) & !(${a} & ${c}) & !(${b} & ${c})`;
}

function call({ name, params, results }) {
  return `${results.length > 0 ? `${list(results)} := ` : ''}${name}(${list(params)});`;
}

/**
 * A predicate abstraction of a driver that uses a lock. Every acquire is paired with a release under the same
 * saved condition, so the safe variant never reaches SLIC_ERROR. The buggy one has one return, deep down, with
 * the lock held; a rare seed makes that return dead code.
 */
export function* driver(profileName, procedureCount, seed, variant) {
  const profile = PROFILES[profileName];
  const choices = random(seed);
  const globals = range(profile.globals / 3).map((i) => `ext->g${i}`);
  const fields = range(Math.max(profile.args, profile.returns) / 3).map((i) => `irp->f${i}`);
  const procedures = range(procedureCount).map((i) => {
    const wide = i % 25 === 12;
    return {
      name: `Routine${i}`,
      params: fields.slice(0, wide ? profile.args / 3 : choices.int(0, 1)),
      results: fields.slice(0, wide ? profile.returns / 3 : choices.int(0, 1)),
      temporaries: range(i % 50 === 7 ? profile.locals / 3 - fields.length : 1).map((k) => `t${k}`),
      globalShare: i % 10 === 3 ? 0.2 : 0,
      faulty: variant === 'buggy' && i === Math.floor(procedureCount * 0.9),
    };
  });

  yield `decl {locked}, ${list(globals)};\n\n`;
  yield 'void SlicAbort()\nbegin\n  SLIC_ERROR: goto SLIC_ERROR;\nend\n\n';
  yield 'void Acquire()\nbegin\n  if ({locked}) then SlicAbort(); fi\n  {locked} := T;\nend\n\n';
  yield 'void Release()\nbegin\n  if (!{locked}) then SlicAbort(); fi\n  {locked} := F;\nend\n\n';
  for (const index of procedures.keys()) yield routine(index, { profile, globals, fields, procedures }, choices);
  yield `void main()\nbegin\n  decl ${list(fields)};\n  {locked} := F;\n  while (*) do\n`;
  yield `    ${call(procedures[0])}\n  od\nend\n`;
}

/** The procedures form a binary tree of calls, so each is called; each also calls a few later ones at random. */
function routine(index, { profile, globals, fields, procedures }, choices) {
  const { int, pick, chance } = choices;
  const procedure = procedures[index];
  const { name, params, results } = procedure;
  const later = procedures.slice(index + 1);
  const children = procedures.slice(2 * index + 1, 2 * index + 3);
  const callees = range(Math.min(3, later.length)).map(() => pick(later));
  const widths = [procedure, ...children, ...callees].flatMap((p) => [p.params.length, p.results.length]);
  const locals = [...fields.slice(0, Math.max(...widths)), ...procedure.temporaries];
  const busy = [pick(locals), pick(locals), pick(locals)];
  const ownGlobal = pick(globals);
  const variable = () => (chance(procedure.globalShare) ? ownGlobal : pick(busy));
  const test = () => `${pick(['', '!'])}${pick(predicates(variable()))}`;

  const leave = results.length > 0 ? `return ${list(results)};` : 'return;';
  const body = [
    ...statements(int(profile.statements / 2, profile.statements * 1.5), { locals, callees, variable, test }, choices),
    ...children.flatMap((child) => ['if (*) then', ...indent([call(child)]), 'fi']),
    'Acquire();',
    `if (${test()}) then`,
    ...indent([procedure.faulty ? 'skip;' : 'Release();', leave]),
    'fi',
    'Release();',
    leave,
  ];
  return [
    `${results.length > 0 ? `bool<${results.length * 3}>` : 'void'} ${name}(${list(params)})`,
    'begin',
    `  decl {held}, ${list(locals.slice(params.length))};`,
    `  enforce ${[...new Set(busy)].map(exclusive).join(' & ')};`,
    ...indent(body),
    'end\n\n',
  ].join('\n');
}

/** About `count` random statements, as lines. */
function statements(count, { locals, callees, variable, test }, { int, pick }) {
  let budget = count;

  function assignment() {
    const target = variable();
    const constant = int(0, 3);
    const source = predicates(locals[locals.indexOf(target) + pick([-1, 1])] ?? target);
    const values = pick([
      range(3).map((n) => (n === constant ? 'T' : 'F')),
      range(3).map(() => 'schoose[F,F]'),
      source,
      ['schoose[F,F]', ...source.slice(0, 2).map((p) => `schoose[${p},!${p}]`)],
    ]);
    return `${list([target])} := ${values.join(', ')};`;
  }

  function statement(depth, mayCall) {
    budget--;
    const block = (calls = mayCall) => indent(range(int(1, 5)).flatMap(() => statement(depth + 1, calls)));
    const roll = budget > 0 && depth < 4 ? int(0, 99) : int(0, 69);
    if (roll < 56) return ['skip;'];
    if (roll < 64) return [assignment()];
    if (roll < 70) return [mayCall && callees.length > 0 ? call(pick(callees)) : 'skip;'];
    if (roll < 90) {
      const condition = pick(predicates(variable()));
      const branch = (sign) => [`  assume(${sign}${condition});`, ...block()];
      return ['if (*) then', ...branch(''), 'else', ...branch('!'), 'fi'];
    }
    if (roll < 94) return ['while (*) do', ...block(), 'od'];
    if (!mayCall) return ['skip;'];
    const ifHeld = (action) => `if ({held}) then ${action}(); fi`;
    return [`{held} := ${test()};`, ifHeld('Acquire'), ...block(false), ifHeld('Release')];
  }

  const lines = [];
  while (budget > 0) lines.push(...statement(0, true));
  return lines;
}
