import { NoMainError } from '@moped/checker/inspection';
import { failureOf } from '@moped/cli/portable';
import { JOBS } from './jobs.js';
import type { JobName, Reply } from './protocol.js';

const reply = (message: Reply) => postMessage(message);

addEventListener('message', ({ data: { name, input } }: MessageEvent<{ name: JobName; input: never }>) => {
  try {
    reply({ output: JOBS[name](input, { onProgress: (progress) => reply({ progress }) }) });
  } catch (error) {
    const { diagnostics } = failureOf(error);
    reply({ failure: { diagnostics, ...(error instanceof NoMainError && { start: error.start }) } });
  }
});
