import { readFileSync } from 'node:fs';

const MEGABYTE = 2 ** 20;
/** V8 aborts if it is refused memory, so this much is kept for what it allocates between two looks. */
const RESERVE = 192 * MEGABYTE;

/** Each limit as Linux names it, with the figure that it applies to. */
const KINDS = [
  { flag: 'ulimit -v', limit: /^Max address space +(\d+)/m, usedKilobytes: /^VmSize:\s+(\d+)/m },
  { flag: 'ulimit -d', limit: /^Max data size +(\d+)/m, usedKilobytes: /^VmData:\s+(\d+)/m },
];

/** A limit on the memory that the process may reserve, touched or not. A cluster's scheduler often sets one. */
export interface AddressSpace {
  readonly description: string;
  spareBytes(): number;
}

/** Undefined if there is no such limit, or the system does not tell. */
export function limitedAddressSpace(): AddressSpace | undefined {
  const stated = readOwn('limits');
  const limits = KINDS.map((kind) => ({ ...kind, bytes: Number(kind.limit.exec(stated)?.[1]) })).filter(
    ({ bytes }) => bytes > 0,
  );
  if (limits.length === 0) return undefined;
  return {
    description: limits.map(({ flag, bytes }) => `${Math.round(bytes / MEGABYTE)} MB (${flag})`).join(' or '),
    spareBytes() {
      const status = readOwn('status');
      const spare = limits.map(
        ({ bytes, usedKilobytes }) => bytes - 1024 * Number(usedKilobytes.exec(status)?.[1] ?? 0),
      );
      return Math.min(...spare) - RESERVE;
    },
  };
}

function readOwn(file: string): string {
  try {
    return process.platform === 'linux' ? readFileSync(`/proc/self/${file}`, 'utf8') : '';
  } catch {
    return '';
  }
}
