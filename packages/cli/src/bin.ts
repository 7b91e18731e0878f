import { processHost } from './io/host.js';
import { main } from './main.js';

// All output is written synchronously, so nothing is lost by leaving at once.
main(process.argv.slice(2), processHost()).then((status) => process.exit(status));
