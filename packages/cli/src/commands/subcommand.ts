import type { Synopsis } from '../arguments/help.js';
import type { Host } from '../io/host.js';

export interface Subcommand extends Synopsis {
  /** Set if its `--json` names a file; otherwise `--json` asks for failures as JSON on standard output too. */
  readonly writesJsonFile?: boolean;
  /** Gets the arguments after its name, and gives the exit code. What it throws is reported by `main`. */
  run(args: readonly string[], host: Host): number | Promise<number>;
}
