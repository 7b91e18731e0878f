// What the playground takes from the command, so that a question means the same in both.
export { failureOf } from '../failure.js';
export { parseRequest } from './parse-request.js';
export { Answered } from './parser.js';
export type { CheckRequest, Request, SurveyRequest } from './request.js';
