import type { ConfigurationPattern } from '@moped/checker';
import { Runs } from '../naive/checking/runs.js';
import type { Random } from '../naive/random.js';
import { type Configuration, EMPTY, framesOf, pushAll } from '../naive/semantics/configurations.js';
import { combinations } from '../naive/semantics/values.js';
import type { Subject } from '../naive/subject.js';

/** A question for `has`, and all the configurations that fit it. */
export interface Probe {
  readonly pattern: ConfigurationPattern;
  readonly fitting: readonly Configuration[];
}

const MAX_DEPTH = 3;

function walk(random: Random, { model }: Subject): Configuration {
  const runs = new Runs(model);
  let at = random.pick(model.initial) ?? { state: model.states[0], stack: EMPTY };
  for (let steps = random.between(0, 15); steps > 0; steps--) at = random.pick(runs.steps(at, MAX_DEPTH))?.to ?? at;
  return at;
}

/** A reachable configuration, or one that is nearly so. */
function randomConfiguration(random: Random, subject: Subject): Configuration {
  const { states, frames: all, suspended } = subject.model;
  const { state, stack } = walk(random, subject);
  const frames = framesOf(stack);
  const index = random.between(0, frames.length - 1);
  const changed = random.oneOf(
    [5, () => frames],
    [
      frames.length > 0 ? 2 : 0,
      () => frames.with(index, random.pick(all.filter(({ name }) => name === frames[index].name))),
    ],
    [2, () => [random.pick(all), ...frames.slice(1)]],
    [frames.length > 0 && frames.length < MAX_DEPTH ? 1 : 0, () => [...frames, ...random.sample(suspended, 1)]],
  );
  return { state: random.chance(0.25) ? random.pick(states) : state, stack: pushAll(changed, EMPTY) };
}

/** Mostly of one configuration; sometimes the globals or one frame's locals are left out. */
export function randomProbe(random: Random, subject: Subject): Probe {
  const { model, language } = subject;
  const { state, stack } = randomConfiguration(random, subject);
  const frames = framesOf(stack);
  const anyGlobals = random.chance(0.15);
  const anyLocalsAt = random.chance(0.2) ? random.between(0, frames.length - 1) : -1;
  const states = anyGlobals ? model.states.filter(({ control }) => control === state.control) : [state];
  const words = combinations(
    frames.map((frame, index) =>
      index === anyLocalsAt ? model.frames.filter(({ name }) => name === frame.name) : [frame],
    ),
  );
  return {
    pattern: {
      control: language === 'pds' ? state.control : undefined,
      globals: anyGlobals ? undefined : state.globals,
      stack: frames.map(({ name, locals }, index) => (index === anyLocalsAt ? name : { name, locals })),
    },
    fitting: states
      .flatMap((each) => words.map((word) => ({ state: each, stack: pushAll(word, EMPTY) })))
      .filter((configuration) => model.exists(configuration)),
  };
}
