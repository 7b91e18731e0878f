export { type Diagnostic, InputError, InternalError, LimitError, type Location } from '@moped/syntax';
export type * from './api/request.js';
export type * from './api/result.js';
