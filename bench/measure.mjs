import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';

const MEMORY_FORMAT = ['-f', 'peak %M'];
const MEMORY_REPORT = /^peak (\d+)$/m;

/** The name under which GNU time is installed, if it is. */
export function findGnuTime() {
  return ['time', 'gtime'].find((command) => {
    const { stderr } = spawnSync(command, [...MEMORY_FORMAT, process.execPath, '--version'], { encoding: 'utf8' });
    return MEMORY_REPORT.test(stderr ?? '');
  });
}

/** Runs a command as a whole process. Without `gnuTime`, `megabytes` is NaN. */
export async function measure(commandLine, { folder, gnuTime, timeoutSeconds }) {
  const [command, ...args] = gnuTime ? [gnuTime, ...MEMORY_FORMAT, ...commandLine] : commandLine;
  const started = performance.now();
  // In a process group of its own, so that stopping GNU time stops its child too.
  const child = spawn(command, args, { cwd: folder, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
  const stop = () => child.exitCode === null && child.signalCode === null && process.kill(-child.pid, 'SIGKILL');
  const timer = setTimeout(stop, timeoutSeconds * 1000);
  process.on('exit', stop);
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  const seconds = (performance.now() - started) / 1000;
  clearTimeout(timer);
  process.off('exit', stop);
  return {
    seconds,
    megabytes: Number(MEMORY_REPORT.exec(stderr)?.[1]) / 1024,
    output: stdout,
    verdict: /^(YES|NO)\./.exec(stdout)?.[1],
    trouble:
      seconds >= timeoutSeconds
        ? 'timeout'
        : `exit ${status}, ${stderr.replace(MEMORY_REPORT, '').split('\n')[0] || 'no verdict'}`,
  };
}
