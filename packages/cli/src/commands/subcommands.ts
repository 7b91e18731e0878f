import { SUITE_COMMAND } from '../suite/command.js';
import { LTL_COMMAND } from './ltl.js';
import { PLAYGROUND_COMMAND } from './playground.js';
import { REPLAY_COMMAND } from './replay.js';
import { SATABS_COMMAND } from './satabs.js';
import type { Subcommand } from './subcommand.js';

/** `moped NAME …`. Any other first argument belongs to a check. */
export const SUBCOMMANDS: readonly Subcommand[] = [
  PLAYGROUND_COMMAND,
  LTL_COMMAND,
  REPLAY_COMMAND,
  SUITE_COMMAND,
  SATABS_COMMAND,
];
