import { check } from '@moped/checker';
import { expect, test } from 'vitest';

test('threads share an array of 8,000 bits', () => {
  const text = `decl int a[2000](4) := 0; decl int i(11) := 0;
void main() begin
  start_thread a[i] := 1;
  assert a[1] = 0;
end`;
  expect(check(text, { kind: 'assertions' }).verdict).toBe('NO');
});
