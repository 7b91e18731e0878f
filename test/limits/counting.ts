import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { buildSync } from 'esbuild';
import { parseAst } from 'vitest/node';

/** What one command did. Work is counted in calls, rounds of loops, and items that built-in functions pass over. */
export interface Count {
  readonly status: number;
  readonly stdout: string;
  readonly stderr: string;
  readonly work: number;
  /** The most work between two looks at the clock, and between two at the memory. */
  readonly timeGap: number;
  readonly memoryGap: number;
  /** The call stacks that were seen in the longest gaps. */
  readonly culprits: string[];
}

/** In the counted command, so much work takes a millisecond, and so much takes a megabyte. */
export const WORK_PER_MS = 10_000;
export const WORK_PER_MEGABYTE = 100_000;

const COUNT = '--$fuel<0&&$refuel()';
/** The work that a built-in method does for each item of an array. */
const BUILT_INS = { includes: 1 / 16, indexOf: 1 / 16, concat: 1 / 16, flat: 1, join: 1, sort: 1, toSorted: 1 };

/** Single passes over a hash table in a typed array, at nanoseconds for each entry. They are not held to the gap. */
const UNINTERRUPTIBLE = /Collector.collect|NodeTable.rehash|TripleIndex.grow|nodesByVariable/;

/** Runs before the command, in its thread. The clock and the memory follow the work, so each run is the same. */
const PRELUDE = `
const { parentPort } = require('node:worker_threads');
const TANK = 20000;
let $fuel = TANK, $burnt = 0, $run;
const $work = () => $burnt + TANK - $fuel;
function $refuel() {
  $burnt = $work();
  $fuel = TANK;
  if (!$run || $burnt - Math.min($run.clock, $run.memory) < $run.mostGap / 2) return;
  const frames = new Error().stack.split('\\n').map((line) => /at (?:new )?([\\w.$]+) /.exec(line)?.[1]);
  const stack = [...new Set(frames.filter((name) => name && !/^(Array|Function|Generator|Object|cached|\\$)/.test(name)))].join(' < ');
  if (/${UNINTERRUPTIBLE.source}/.test(stack)) return void [($run.clock += TANK), ($run.memory += TANK)];
  $run.stacks.set(stack, ($run.stacks.get(stack) ?? 0) + 1);
  if ($burnt - $run.clock > 50 * $run.mostGap) throw new Error('no poll is in sight');
}
function $items(list, cost) {
  if (($fuel -= Math.floor((Array.isArray(list) ? list.length : (list?.size ?? 0)) * cost) || 0) < 0) $refuel();
  return list;
}
function $look(what, gap) {
  if ($run) [$run[gap], $run[what]] = [Math.max($run[gap], $work() - $run[what]), $work()];
  return $work() - ($run?.start ?? 0);
}
Error.stackTraceLimit = 24;
Date.now = () => $look('clock', 'timeGap') / ${WORK_PER_MS};
process.memoryUsage = () => ({ rss: ($look('memory', 'memoryGap') / ${WORK_PER_MEGABYTE}) * 2 ** 20, heapUsed: 0 });
parentPort.on('message', async ({ args, mostGap }) => {
  const start = $work();
  const written = { stdout: '', stderr: '' };
  const channel = (name) => ({ isTerminal: () => false, write: (text) => { written[name] += text; } });
  $run = { start, clock: start, memory: start, timeGap: 0, memoryGap: 0, mostGap, stacks: new Map() };
  const status = await command.main(args, { stdout: channel('stdout'), stderr: channel('stderr'), env: {} });
  Date.now();
  process.memoryUsage();
  const { timeGap, memoryGap, stacks } = $run;
  const culprits = [...stacks].sort((a, b) => b[1] - a[1]).map(([stack, count]) => count + ' × ' + stack);
  parentPort.postMessage({ status, ...written, work: $work() - start, timeGap, memoryGap, culprits });
});
`;

/** The program, with a count at each call and in each loop. */
function instrumented(program: string): string {
  const insertions: [at: number, text: string][] = [];
  // The BDD kernel's functions are tiny and inlined, so only its steps and loops count.
  const kernel = Array.from(
    program.matchAll(/\/\/ \S*bdd\/src\/(kernel|operations)\/.*?(?=\n *\/\/ \S+\n)/gs),
    (file) => [file.index, file.index + file[0].length],
  );
  const visit = (node, inChain: boolean): void => {
    const wrap = ({ start, end }, before: string, after: string) => {
      insertions.push([start, before]);
      closing.push([end, after]);
    };
    const closing: typeof insertions = [];
    const { type, body, callee } = node;
    const isCall = /Function/.test(type) && !kernel.some(([from, to]) => from < node.start && node.start < to);
    if (node.key?.name === 'step' && type === 'MethodDefinition')
      insertions.push([node.value.body.start + 1, `${COUNT};`]);
    else if (isCall && body.type === 'BlockStatement') insertions.push([body.start + 1, `${COUNT};`]);
    else if (isCall) wrap(body, `(${COUNT},`, ')');
    else if (/^(For|While|DoWhile).*Statement$/.test(type)) wrap(body, `{${COUNT};`, '}');
    else if (type === 'SpreadElement') wrap(node.argument, '$items(', ',1/8)');
    else if (type === 'NewExpression' && /^(Set|Map)$/.test(callee.name) && node.arguments[0])
      wrap(node.arguments[0], '$items(', ',1)');
    else if (type === 'CallExpression' && !inChain && Object.hasOwn(BUILT_INS, callee.property?.name ?? ''))
      wrap(callee.object, '$items(', `,${BUILT_INS[callee.property.name]})`);
    for (const child of Object.values(node).flat() as { type?: string }[])
      if (child?.type) visit(child, inChain || type === 'ChainExpression');
    insertions.push(...closing);
  };
  visit(parseAst(program), false);
  insertions.sort(([a], [b]) => a - b);
  const parts = insertions.map(([at, text], index) => program.slice(insertions[index - 1]?.[0] ?? 0, at) + text);
  return parts.join('') + program.slice(insertions.at(-1)?.[0]);
}

/** The command line, in a thread of its own, with all its work counted. */
export class CountedCommand {
  private readonly worker: Worker;

  constructor(entry: string) {
    const options = { bundle: true, write: false, platform: 'node', globalName: 'command', format: 'iife' } as const;
    const [{ text }] = buildSync({ entryPoints: [entry], ...options }).outputFiles;
    this.worker = new Worker(PRELUDE + instrumented(text), { eval: true });
  }

  async run(args: readonly string[], mostGap: number): Promise<Count> {
    this.worker.postMessage({ args, mostGap });
    return (await once(this.worker, 'message'))[0];
  }

  close(): Promise<number> {
    return this.worker.terminate();
  }
}
