import { randomProgram } from './bp/generate.js';
import { randomIntegerProgram } from './bp/generate-integers.js';
import { programSubject } from './bp/subject.js';
import { randomSystem } from './pds/generate.js';
import { systemSubject } from './pds/subject.js';
import type { Random } from './random.js';
import type { Features, Subject } from './subject.js';

export const FAMILIES = ['explicit systems', 'symbolic systems', 'Boolean Programs'] as const;

export type Family = (typeof FAMILIES)[number] | 'programs with integers';

export function randomSubject(random: Random, family: Family, features: Features = {}): Subject {
  if (family === 'programs with integers') return programSubject(randomIntegerProgram(random, features), random);
  if (family === 'Boolean Programs') return programSubject(randomProgram(random, features), random);
  return systemSubject(randomSystem(random, { ...features, explicit: family === 'explicit systems' }), random);
}
