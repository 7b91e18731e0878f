export { deepestIn, growingLasso } from './interpreter/growth.js';
export { Examiner, type Moment, type Run, reject, runOf } from './interpreter/run.js';
export { ThreadMachine, valuationOf, type World } from './interpreter/thread-machine.js';
export { findFault, THREAD_ATTEMPT_NAMES } from './portfolio/attempts.js';
export { lightestSchedule } from './portfolio/lightest.js';
export { findProbes, PROBING_ATTEMPT_NAMES } from './portfolio/probes.js';
export type { ThreadTask } from './portfolio/task.js';
export { Program } from './program/program.js';
export { atomsOf, type Schedule, seeksState, type ThreadOutcome, type ThreadQuestion } from './question.js';
