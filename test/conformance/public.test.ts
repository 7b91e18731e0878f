import { existsSync } from 'node:fs';
import { check, InputError } from '@moped/checker';
import { expect, test } from 'vitest';
import { disagreements, readCases, readModel } from './cases.js';

const folder = new URL('../../../shared/public/', import.meta.url);

function testIfPresent(title: string, body: () => void): void {
  test(title, ({ skip }) => {
    skip(!existsSync(folder), 'the public models are not in ../shared/public');
    body();
  });
}

for (const kind of ['reach', 'assertions', 'ltl']) {
  testIfPresent(`the public ${kind} cases give their verdicts`, () => {
    const cases = readCases(folder).filter((each) => each.kind === kind);
    expect(disagreements(cases, ({ source, query }) => check(source, query).verdict)).toEqual([]);
  });
}

for (const name of ['satabs/satabs.2.bp', 'satabs/satabs.3.bp']) {
  testIfPresent(`${name} loads`, () => {
    expect(check(readModel(folder, name), { kind: 'assertions' }).statistics.rules).toBeGreaterThan(10);
  });
}

for (const [name, construct] of [
  ['satabs/threads.bp', 'start_thread'],
  ['boppo/c2bp-async.bp', 'ASYNC_'],
]) {
  testIfPresent(`${name} is refused as concurrent`, () => {
    const attempt = () => check(readModel(folder, name), { kind: 'assertions' });
    expect(attempt).toThrow(InputError);
    expect(attempt).toThrow(construct);
  });
}
