import { randomProgram } from './bp/generate.js';
import { addEntryLoops } from './bp/generate-entry-loops.js';
import { randomIntegerProgram } from './bp/generate-integers.js';
import { addThreads } from './bp/generate-threads.js';
import { programSubject } from './bp/subject.js';
import { randomSystem } from './pds/generate.js';
import { systemSubject } from './pds/subject.js';
import type { Random } from './random.js';
import type { Features, Subject } from './subject.js';

export const FAMILIES = ['explicit systems', 'symbolic systems', 'Boolean Programs'] as const;

export type Family = (typeof FAMILIES)[number] | 'programs with integers';

export function randomSubject(random: Random, family: Family, features: Features = {}): Subject {
  if (family.endsWith('systems'))
    return systemSubject(randomSystem(random, { ...features, explicit: family === 'explicit systems' }), random);
  const program = (family === 'Boolean Programs' ? randomProgram : randomIntegerProgram)(random, features);
  if (features.threads) addThreads(random, program, features);
  if (features.events) addEntryLoops(random, program);
  return programSubject(program, random, features);
}
