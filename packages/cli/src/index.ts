export { type CheckRequest, parseCheckArguments } from './arguments/request.js';
export type { Channel, Host } from './io/host.js';
export { main } from './main.js';
