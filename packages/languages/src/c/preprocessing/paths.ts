import { tick } from '@moped/system';

/** `/`, or on Windows `C:\` or the `\\` before the name of a server. */
const ROOT = /^(?:[A-Za-z]:[\\/]|\\\\|[\\/])/;

export function isAbsolute(path: string): boolean {
  return ROOT.test(path);
}

/** With its last separator; empty for a bare name. */
export function directoryOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

export function joinPaths(directory: string, name: string): string {
  return normalised(directory === '' || isAbsolute(name) ? name : `${directory}/${name}`);
}

/** With `/` as the separator, without `.`, and with `..` only at the start. */
export function normalised(path: string): string {
  const root = ROOT.exec(path)?.[0] ?? '';
  const steps: string[] = [];
  for (const step of path.slice(root.length).split(/[\\/]/)) {
    tick();
    if (step === '' || step === '.') continue;
    if (step !== '..' || (root === '' && (steps.at(-1) ?? '..') === '..')) steps.push(step);
    else steps.pop();
  }
  return root.replaceAll('\\', '/') + steps.join('/');
}
