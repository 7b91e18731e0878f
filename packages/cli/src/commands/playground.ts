import { readFileSync } from 'node:fs';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { dirname, join } from 'node:path';
import { InvalidArgumentError } from 'commander';
import { option } from '../arguments/options.js';
import { createCommand, parseArguments } from '../arguments/parser.js';
import { parseCount } from '../arguments/values.js';
import { EXIT } from '../failure.js';
import { attempt, codeOf } from '../io/descriptors.js';
import { type Host, unlessClosed } from '../io/host.js';
import { isStandardOutput, OutputFile } from '../io/output-file.js';
import type { Subcommand } from './subcommand.js';

export const PLAYGROUND_COMMAND: Subcommand = {
  name: 'playground',
  operands: '[options]',
  summary: 'write and check models in a browser',
  run: runPlayground,
};

const LOOPBACK = '127.0.0.1';
/** A browser keeps the user's models by address, so the port should be the same each time. */
const USUAL_PORT = 8642;
const ANY_PORT = 0;
/** Windows gives the second for the ports that Hyper-V has reserved. */
const PORT_IS_TAKEN: readonly unknown[] = ['EADDRINUSE', 'EACCES'];
const LAST_PORT = 65_535;

function playgroundCommand() {
  const options = [
    option('--port <n>', `serve on this port of ${LOOPBACK}; by default ${USUAL_PORT}, or any free one`).argParser(
      parsePort,
    ),
    option('--output <file>', 'write the page as one file that works offline').conflicts('port'),
  ];
  return createCommand('moped playground', { Options: options });
}

function parsePort(text: string): number {
  const port = parseCount(text);
  if (port > LAST_PORT) throw new InvalidArgumentError(`Give a port up to ${LAST_PORT}.`);
  return port;
}

async function runPlayground(args: readonly string[], host: Host): Promise<number> {
  const { port, output } = parseArguments<{ port?: number; output?: string }>(playgroundCommand(), args).flags;
  const path = join(dirname(__filename), 'playground.html');
  const page = attempt(`read ${path}`, () => readFileSync(path, 'utf8'));
  if (output === undefined) await serve(page, port, host);
  else if (isStandardOutput(output)) unlessClosed(() => host.stdout.write(page));
  else await new OutputFile(output).writeUnlessInterrupted([page]);
  return EXIT.verdict;
}

/** Runs until the process is ended. */
async function serve(page: string, port: number | undefined, host: Host): Promise<void> {
  const { createServer } = await import('node:http');
  const server = createServer(({ method, url = '' }, response) => {
    if (url.split('?')[0] !== '/') response.writeHead(404).end();
    else if (method !== 'GET' && method !== 'HEAD') response.writeHead(405, { allow: 'GET, HEAD' }).end();
    else response.writeHead(200, { 'content-type': 'text/html; charset=utf-8', 'cache-control': 'no-cache' }).end(page);
  });
  let refusal = await listen(server, port ?? USUAL_PORT);
  if (port === undefined && PORT_IS_TAKEN.includes(codeOf(refusal))) refusal = await listen(server, ANY_PORT);
  attempt(`listen on port ${port ?? USUAL_PORT}`, () => {
    if (refusal) throw refusal;
  });
  host.stdout.write(`http://${LOOPBACK}:${(server.address() as AddressInfo).port}/\n`);
  host.stderr.write('Open that address in a browser. Ctrl+C stops the server.\n');
  await new Promise((resolve) => server.on('close', resolve));
}

/** Gives the system's refusal, if any. */
function listen(server: Server, port: number): Promise<Error | undefined> {
  return new Promise((resolve) => server.once('error', resolve).listen(port, LOOPBACK, () => resolve(undefined)));
}
