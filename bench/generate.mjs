// Writes synthetic models. Equal arguments give equal models.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { SYNOPSES, syntheticModel, write } from './models/index.mjs';

const USAGE = `Write a model to standard output:
${SYNOPSES.map((synopsis) => `  node bench/generate.mjs ${synopsis}`).join('\n')}
Write drivers with their expected verdicts, for \`moped suite DIR\`:
  node bench/generate.mjs suite DIR`;

/** About as many lines as the C drivers behind Figures 4.12 to 4.14 of Schwoon 2002: 2,200 to 7,600, 4,855 and 27,000. */
const SUITE = ['lock 20 1', 'lock 35 2', 'lock 55 3', 'lock 72 4', 'irp 41 1', 'serial 258 1'];
const VERDICTS = { safe: 'NO', buggy: 'YES' };

async function writeSuite(folder) {
  mkdirSync(folder, { recursive: true });
  for (const driver of SUITE) {
    for (const [variant, verdict] of Object.entries(VERDICTS)) {
      const description = `driver ${driver} ${variant}`;
      const { fileName, pieces } = syntheticModel(description);
      const header = `// Synthetic: node bench/generate.mjs ${description}\n// moped: -r SLIC_ERROR => ${verdict}\n\n`;
      await write([header, ...pieces()], join(folder, fileName));
    }
  }
}

const words = process.argv.slice(2);
const model = syntheticModel(words.join(' '));
try {
  if (model) await write(model.pieces(), process.stdout);
  else if (words.length === 2 && words[0] === 'suite') await writeSuite(words[1]);
  else throw new Error(`these arguments name no model\n\n${USAGE}`);
} catch (error) {
  if (error.code !== 'EPIPE') {
    console.error(`error: ${error.message}`);
    process.exitCode = 2;
  }
}
