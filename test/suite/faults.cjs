// Preloaded into the suite. In a worker, opening a model with one of these names has the effect beside it.
const fs = require('node:fs');
const { basename } = require('node:path');

const kept = [];
const FAULTS = {
  'hang.pds': () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0),
  'fill-heap.pds': () => {
    for (;;) kept.push(new Array(100_000).fill(0.5));
  },
  'kill.pds': () => process.kill(process.pid, 'SIGKILL'),
  'exit.pds': () => process.exit(9),
  'leave-100.pds': () => kept.push(Buffer.alloc(100 << 20, 1)),
  'leave-300.pds': () => kept.push(Buffer.alloc(300 << 20, 1)),
};

const { openSync } = fs;
if (process.send) {
  fs.openSync = (path, ...rest) => {
    if (String(path).endsWith('.pds')) fs.writeFileSync(`${path}.pid`, String(process.pid));
    FAULTS[basename(String(path))]?.();
    return openSync(path, ...rest);
  };
}
