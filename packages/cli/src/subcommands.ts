import { LTL_COMMAND } from './commands/ltl.js';
import { PLAYGROUND_COMMAND } from './commands/playground.js';
import { REPLAY_COMMAND } from './commands/replay.js';
import { SATABS_COMMAND } from './commands/satabs.js';
import type { Subcommand } from './commands/subcommand.js';
import { SUITE_COMMAND } from './suite/command.js';

/** `moped NAME …`. Any other first argument belongs to a check. */
export const SUBCOMMANDS: readonly Subcommand[] = [
  PLAYGROUND_COMMAND,
  LTL_COMMAND,
  REPLAY_COMMAND,
  SUITE_COMMAND,
  SATABS_COMMAND,
];
