export { type Content, decodeBytes, decodeText, joinChunks, peekChunks, textChunks } from '../text/decode.js';
