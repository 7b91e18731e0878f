export { type Content, decodeBytes, decodeText, joinChunks, peekChunks, textChunks } from '../text/decode.js';
export { SourceDecoder } from '../text/source-decoder.js';
export { parsePdsCondition } from './grammar.js';
export { JsonReader } from './json-reader.js';
export { NameTable } from './name-table.js';
export type { PlainRule } from './plain-rules.js';
export { type PdsListener, readPds } from './reader.js';
export type * from './tree.js';
