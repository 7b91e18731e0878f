import { setFlagsFromString } from 'node:v8';

/** A small model spends its time in the BDD kernel, which gains from inlining; a larger one runs much code briefly. */
const SETTINGS = [
  { mostBytes: 1 << 16, budget: 300_000, inlined: 500 },
  { mostBytes: 1 << 20, budget: 150_000, inlined: 50 },
  { mostBytes: 1 << 23, budget: 100_000, inlined: 100 },
];

/**
 * In a run of under a second, V8 spends up to a quarter of the time optimising code that is about to finish. So it is
 * told to wait longer and inline less. Its baseline compiler starts at once, and the young generation grows
 * quickly. Only the V8 of Node 20 is known to take these flags.
 */
export function tuneOptimiser(modelBytes: number): void {
  const setting = SETTINGS.find(({ mostBytes }) => modelBytes <= mostBytes);
  if (!setting || !process.versions.v8.startsWith('11.3.')) return;
  setFlagsFromString(
    `--interrupt-budget=${setting.budget} --max-inlined-bytecode-size-cumulative=${setting.inlined} --no-turbo-loop-peeling --semi-space-growth-factor=4  --no-baseline-batch-compilation`,
  );
}
