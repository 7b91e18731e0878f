// Runs the program on standard input through typical checks, and prints the bytecode that V8 compiled for them.
import { createRequire } from 'node:module';
import { buffer } from 'node:stream/consumers';
import { Script } from 'node:vm';

const CHECKS = [
  ['-r', 'examples/driver.bp'],
  ['-r', '--abstraction', 'examples/driver.bp'],
  ['-rt', 'scripts/build/typical.bp', 'reached'],
  ['--assertions', 'scripts/build/typical.bp'],
  ['--assertions', '--attempts=refinement', 'scripts/build/typical.bp'],
  ['--assertions', '-pB', 'scripts/build/typical.bp'],
  ['--inlining', 'examples/quicksort-array.pds', '<>ok'],
  ['-rt', 'examples/lock-error.bp', 'error:E'],
  ['-rt', 'examples/lock-error.pds', 'q:err'],
  ['-r', 'examples/plot.pds', 'q:main1'],
  ['examples/lock-error.pds', '[](lock0 -> {!l})'],
];

const require = createRequire(import.meta.url);
const STAND_INS = {
  'node:fs': { ...require('node:fs'), writeSync: (_, bytes) => bytes.length },
  // Bytecode that was made under other flags is rejected.
  'node:v8': { ...require('node:v8'), setFlagsFromString() {} },
};
const script = new Script(String(await buffer(process.stdin)), { filename: 'moped.cjs' });
for (const args of CHECKS) {
  process.argv = ['node', 'moped', '--timeout=5', ...args];
  await new Promise((resolve) => {
    process.exit = resolve;
    script.runInThisContext()((name) => STAND_INS[name] ?? require(name), 'moped.cjs');
  });
}
process.stdout.write(script.createCachedData());
