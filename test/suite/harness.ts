import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { inRepository, moped, scratchFolder } from '../cli/harness.js';

/** Workers exist only in the build, so whatever runs cases runs the executable. */
export const EXECUTABLE = inRepository('dist/moped.cjs');

/** Gives a function that writes files into a new folder. */
export function workspaces() {
  const scratch = scratchFolder();
  let count = 0;
  return (files = {}) => {
    const folder = scratch.path(String(count++));
    const path = (name) => join(folder, name);
    const read = (name) => readFileSync(path(name), 'utf8');
    mkdirSync(folder);
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(path(name)), { recursive: true });
      writeFileSync(path(name), content);
    }
    /** The process leads a group of its own, as under a shell. */
    const start = (args, env = {}) => {
      const options = { cwd: folder, env: { ...process.env, ...env }, detached: true };
      const child = spawn(process.execPath, [EXECUTABLE, 'suite', ...args], options);
      const ended = Promise.all([once(child, 'exit'), text(child.stdout), text(child.stderr)]);
      return { pid: child.pid, ended: ended.then(([[status], stdout, stderr]) => ({ status, stdout, stderr })) };
    };
    return { folder, path, read, start, json: (name) => JSON.parse(read(name)), suite: (...args) => start(args).ended };
  };
}

/** Lists a folder's cases in this process, with the folder's name taken out. */
export async function listIn({ folder }, ...args) {
  const { status, stdout, stderr } = await moped('suite', '--list', folder, ...args);
  const [listing, errors] = [stdout, stderr].map((text) => text.replaceAll(`${folder}/`, ''));
  return { status, cases: listing.split('\n').slice(0, -1), stderr: errors };
}

/** An SV-COMP task. Each property is its file's name without `.prp`, and perhaps a space and the expected verdict. */
export function task(input, properties, options = '') {
  const entries = properties.map((property) => {
    const [name, verdict] = property.split(' ');
    return `  - property_file: ${name}.prp\n${verdict ? `    expected_verdict: ${verdict}\n` : ''}`;
  });
  return `format_version: '2.0'\ninput_files: ${input}\nproperties:\n${entries.join('')}options: {${options}}\n`;
}

/** `model arguments: status` for each case of a report. */
export const statuses = ({ cases }) => cases.map((each) => `${each.model} ${each.arguments}: ${each.status}`);
