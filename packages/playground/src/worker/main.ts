import { failureOf } from '@moped/cli/arguments';
import { JOBS } from './jobs.js';
import type { JobName, Reply } from './protocol.js';

const reply = (message: Reply) => postMessage(message);

addEventListener('message', ({ data: { name, input } }: MessageEvent<{ name: JobName; input: never }>) => {
  try {
    reply({ output: JOBS[name](input, { onProgress: (progress) => reply({ progress }) }) });
  } catch (error) {
    reply({ failure: failureOf(error).diagnostics });
  }
});
