import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeLeniently, isUtf8, strictUtf8 } from '../src/text/decode.js';

test('all three readers of UTF-8 agree on what is well-formed', () => {
  const lead = fc.constantFrom(0x41, 0x80, 0xc1, 0xc2, 0xdf, 0xe0, 0xe1, 0xed, 0xef, 0xf0, 0xf1, 0xf4, 0xf5);
  const trail = fc.constantFrom(0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0);
  const property = fc.property(lead, fc.array(trail, { maxLength: 3 }), (first, rest) => {
    const bytes = Uint8Array.of(first, ...rest);
    const isWellFormed = strictUtf8(bytes) !== undefined;
    expect(isUtf8(bytes, 0, bytes.length)).toBe(isWellFormed);
    expect(!decodeLeniently(bytes, '?').includes('?')).toBe(isWellFormed);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});
