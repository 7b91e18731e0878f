/** The high bits are the well mixed ones. */
export function hashOf(a: number, b: number, c: number): number {
  return (Math.imul(a, 0x2c1b3c6d) + Math.imul(b, -0x61c8864f) + Math.imul(c, -0x7a143595)) | 0;
}
