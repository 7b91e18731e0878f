import assert from 'node:assert/strict';
import type { Configuration as Reported, Step, Values } from '@moped/checker';
import { CONTROL } from '../naive/bp/meaning.js';
import { type Configuration, EMPTY, pushAll } from '../naive/semantics/configurations.js';
import { showValues } from '../naive/semantics/values.js';
import type { Subject } from '../naive/subject.js';

function find<T extends { key: string }>(all: readonly T[], name: string, values: Values): T {
  const key = name + showValues(Object.fromEntries([...values].map(([cell, value]) => [cell, Number(value)])));
  return all.find((each) => each.key === key) ?? assert.fail(`the model has no ${key}`);
}

/** A configuration that the checker reports, as the naive checker knows it. Every value must be there. */
export function fromReported({ language, model }: Subject, { control, globals, stack }: Reported): Configuration {
  const frames = stack.map(({ name, locals }) => find(model.frames, name, locals));
  return { state: find(model.states, language === 'bp' ? CONTROL : control, globals), stack: pushAll(frames, EMPTY) };
}

export function fromStep(subject: Subject, { control, globals, top }: Step): Configuration {
  const stack = [];
  for (let frame = top; frame; frame = frame.below) stack.push(frame);
  assert.equal(top?.depth ?? 0, stack.length, 'the depth of the top frame');
  return fromReported(subject, { control, globals, stack });
}
