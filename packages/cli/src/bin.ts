import { isMainThread } from 'node:worker_threads';
import { help } from './helpers/helper.js';
import { HELPER_MARK } from './helpers/protocol.js';
import { processHost } from './io/host.js';
import { main } from './main.js';

if (process.env[HELPER_MARK] && !isMainThread) help();
// All output is written synchronously, so nothing is lost by leaving at once.
else main(process.argv.slice(2), { ...processHost(), executable: __filename }).then((status) => process.exit(status));
