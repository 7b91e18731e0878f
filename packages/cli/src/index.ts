export { parseRequest } from './arguments/parse-request.js';
export type { Host } from './io/host.js';
export { main } from './main.js';
