import type { Large } from './large.js';

/** Each question, with each way to print its answer. In the arguments, `%` stands for a scratch folder. */
export function questionsAbout({
  file,
  text,
  reached,
  unreached,
  formula = `[]!${reached}`,
  hasThreads,
}: Large): string[][] {
  const isProgram = !/\.(pds|json)$/.test(file);
  const model = `%/${file}`;
  const always = [
    ['-rt', model, reached],
    ['-r', model, reached, '--html', '%/out.html', '--sarif', '%/out.sarif'],
    ['-rt', model, reached, '--json'],
    ['replay', model, '%/trace.json'],
    ['-rtX', model, reached],
    [model, formula, '--json'],
    ['-f', model, '%/claim.txt'],
    ['-r', model, reached, '--shortest'],
    ...(unreached ? [['-r', model, unreached]] : []),
    ...(isProgram
      ? [
          ['--assertions', '-t', model],
          ['--assertions', '--each', '-t', model, '--json'],
          ['--dead-code', model],
          ...(file.endsWith('.c') ? [['--assertions', model, '--harness', '%/out.c']] : [['satabs', model]]),
          ...(text.includes('(256)') ? [] : [['--deadlock', '-t', model]]),
        ]
      : []),
    ...(formula.startsWith('[]!')
      ? []
      : [
          ['ltl', formula],
          ['ltl', formula, '--equivalent', `X(${formula})`],
        ]),
  ];
  if (hasThreads) return [...always, [model, `<>${unreached}`, '--fair'], ['--assertions', model, '--contexts', '3']];
  return [
    ...always,
    ['-rt', model, reached, '--method', 'pre'],

    ['--dot', 'flow', model],
    ['-r', model, reached, '--dot', 'automaton'],
    [model, formula, '--dot', 'heads'],
    [model, `<>${reached}`, '--finite-runs', 'stutter'],
    ['--ctl', model, `AG EF ${reached}`],
    ['--set', 'reachable', model],
    ['--set', 'predecessors', model, reached, '--json'],
    ['--set', 'reachable-violating', model, formula, '--dot', 'automaton'],
    ['--redundant-checks', model],
    ...(unreached ? [['-r', model, unreached, '--certificate', '%/out.smt2']] : []),

    ...(isProgram || text.startsWith('global') ? [] : [['-r', model, reached, '--longest']]),
  ];
}
