// Preloaded into every thread. In a helper, it leaves a mark in HELPER_LOG, and then does what HELPER_FAULT says.
const { appendFileSync } = require('node:fs');
const { isMainThread, workerData } = require('node:worker_threads');

const sleep = (milliseconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
/** None of them tells the leader. `process.exit` ends only the thread. */
const FAULTS = { none() {}, delayed: () => sleep(400), killed: () => process.exit(1), hung: () => sleep(Infinity) };

if (isMainThread || !workerData.duty) {
  // The leader's clock runs fast, so that it starts helpers, and stops waiting for them, soon on any machine.
  const [now, started] = [Date.now, Date.now()];
  Date.now = () => started + 10 * (now() - started);
} else {
  const { port } = workerData;
  const send = port.postMessage.bind(port);
  let sent = 0;
  appendFileSync(process.env.HELPER_LOG, 'started\n');
  port.postMessage = (message) => {
    if (++sent === 1) appendFileSync(process.env.HELPER_LOG, 'serving\n');
    if (sent === 3) FAULTS[process.env.HELPER_FAULT]();
    send(message);
  };
}
