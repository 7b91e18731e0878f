import { setFlagsFromString } from 'node:v8';

const [LEAST_BYTES, MOST_BYTES] = [1 << 16, 1 << 22];

/**
 * A model of middling size runs much code for a short while, and V8 spends a quarter of the time optimising what is
 * about to finish. So it is told to wait longer and inline less. Only the V8 of Node 20 is known to take these flags.
 */
export function tuneOptimiser(modelBytes: number): void {
  if (modelBytes < LEAST_BYTES || modelBytes > MOST_BYTES || !process.versions.v8.startsWith('11.3.')) return;
  setFlagsFromString('--interrupt-budget=100000 --max-inlined-bytecode-size-cumulative=100 --no-turbo-loop-peeling');
}
