import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { inRepository, scratchFolder } from '../cli/harness.js';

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

/** `model arguments: status` for each case of a report. */
export const statuses = ({ cases }) => cases.map((each) => `${each.model} ${each.arguments}: ${each.status}`);
