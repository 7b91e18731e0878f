// What the playground takes from the command, so that a question means the same in both. None of it needs Node.
export { parseRequest } from './arguments/parse-request.js';
export { Answered } from './arguments/parser.js';
export type { CheckRequest, Request, SurveyRequest } from './arguments/request.js';
export { optionsAmong } from './arguments/words.js';
export { failureOf } from './failure.js';
export { caseOf } from './suite/cases/case.js';
export { expectationsInText } from './suite/cases/comments.js';
