import { existsSync } from 'node:fs';
import { check } from '@moped/checker';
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

for (const [name, verdict] of [
  ['satabs/threads.bp', 'YES'],
  ['boppo/c2bp-async.bp', 'NO'],
]) {
  testIfPresent(`${name} is checked with its threads`, () => {
    expect(check(readModel(folder, name), { kind: 'assertions' }).verdict).toBe(verdict);
  });
}
