import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { driver, PROFILES } from './driver.mjs';
import { levels } from './levels.mjs';
import { network } from './network.mjs';
import { recursion } from './recursion.mjs';

/** A parameter is the name of a positive number, or the list of the words that it may be. */
const FAMILIES = {
  driver: {
    text: driver,
    extension: 'bp',
    parameters: [Object.keys(PROFILES), 'PROCEDURES', 'SEED', ['safe', 'buggy']],
  },
  levels: { text: levels, extension: 'bp', parameters: ['N'] },
  network: { text: network, extension: 'pds', parameters: ['ROUTERS', 'LABELS', 'SEED'] },
  recursion: { text: recursion, extension: 'pds', parameters: ['N'] },
};

export const SYNOPSES = Object.entries(FAMILIES).map(([name, { parameters }]) =>
  [name, ...parameters.map((parameter) => [parameter].flat().join('|'))].join(' '),
);

/** The synthetic model that words such as `levels 100` describe; undefined if they describe none. */
export function syntheticModel(description) {
  const [name, ...words] = description.split(' ');
  if (!Object.hasOwn(FAMILIES, name)) return undefined;
  const { text, extension, parameters } = FAMILIES[name];
  if (words.length !== parameters.length) return undefined;
  const values = words.map((word, i) => parse(word, parameters[i]));
  if (values.includes(undefined)) return undefined;
  return { fileName: `${[name, ...words].join('-')}.${extension}`, pieces: () => text(...values) };
}

function parse(word, parameter) {
  if (Array.isArray(parameter)) return parameter.find((allowed) => allowed === word);
  return /^[1-9]\d*$/.test(word) ? Number(word) : undefined;
}

/** Streams text, which may be longer than a string can be, to a path or a stream. */
export function write(pieces, destination) {
  return pipeline(batches(pieces), typeof destination === 'string' ? createWriteStream(destination) : destination);
}

function* batches(pieces) {
  let batch = '';
  for (const piece of pieces) {
    batch += piece;
    if (batch.length < 1 << 20) continue;
    yield batch;
    batch = '';
  }
  yield batch;
}
