import type { Subcommand } from '../commands/subcommand.js';

export const SUITE_COMMAND: Subcommand = {
  name: 'suite',
  operands: '[options] <path>...',
  summary: 'check many models against their expected verdicts',
  writesJsonFile: true,
  // The build makes this a file of its own, dist/suite.cjs, which other commands need not load.
  run: async (args, host) => (await import('./main.js')).runSuite(args, host),
};
