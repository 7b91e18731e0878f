/**
 * A row is a case with an outcome for each side that ran: `ours`, `peer`, and `node` for `node -e 0`.
 * An outcome has `seconds` and `megabytes`, or a `failure`.
 */

const succeeded = (outcome) => outcome !== undefined && outcome.failure === undefined;
const times = (ratio) => `${ratio.toFixed(2)}x`;
const geometricMean = (numbers) => Math.exp(numbers.reduce((sum, n) => sum + Math.log(n), 0) / numbers.length);
/** A peer that runs out of time counts with that time. */
const speedUp = ({ ours, peer }) =>
  succeeded(ours) && (succeeded(peer) || peer?.failure === 'timeout') ? peer.seconds / ours.seconds : undefined;

function line(name, cells, remarks = []) {
  return [name.slice(0, 44).padEnd(44), ...cells.map((cell) => cell.padStart(9)), '', ...remarks].join(' ').trimEnd();
}

function cells(outcome) {
  if (outcome === undefined) return ['-', '-'];
  if (outcome.failure) return ['FAILED', '-'];
  return [
    `${outcome.seconds.toFixed(2)} s`,
    Number.isNaN(outcome.megabytes) ? '-' : `${outcome.megabytes.toFixed(0)} MB`,
  ];
}

export function heading(withPeer) {
  return line('case', ['time', 'memory', ...(withPeer ? ['peer time', 'memory', 'speed-up'] : [])]);
}

export function formatRow(row, earlierRows, withPeer) {
  const ratio = speedUp(row);
  const peerCells = withPeer ? [...cells(row.peer), ratio ? times(ratio) : '-'] : [];
  return line(`${row.family}/${row.name}`, [...cells(row.ours), ...peerCells], [...remarks(row, earlierRows)]);
}

function* remarks({ family, grows, ours, peer, node }, earlierRows) {
  if (peer?.failure) yield `[peer: ${peer.failure}]`;
  if (ours.failure) return yield `[${ours.failure}]`;
  if (node) yield `${((ours.seconds - node.seconds) * 1000).toFixed(0)} ms more than node -e 0`;
  const small = earlierRows.find((row) => row.family === family && row.name === grows?.from)?.ours;
  if (!succeeded(small)) return;
  const memory = Number.isNaN(ours.megabytes) ? '' : `, ${times(ours.megabytes / small.megabytes)} the memory`;
  yield `${grows.size}x the size: ${times(ours.seconds / small.seconds)} the time${memory}`;
}

/** Geometric means by family, of the cases that succeeded. They say nothing about start-up or a series. */
export function* summary(rows) {
  for (const family of new Set(rows.map((row) => row.family))) {
    const done = rows.filter((row) => row.family === family && succeeded(row.ours));
    if (done.length === 0 || family === 'startup' || family === 'scaling') continue;
    const seconds = `${geometricMean(done.map((row) => row.ours.seconds)).toFixed(2)} s over ${done.length}`;
    const ratios = done.map(speedUp).filter(Boolean);
    const worst = times(Math.min(...ratios));
    const comparison = `; speed-up ${times(geometricMean(ratios))} over ${ratios.length}, worst ${worst}, slower on ${ratios.filter((ratio) => ratio < 1).length}`;
    yield `${family}: geometric mean ${seconds}${ratios.length > 0 ? comparison : ''}`;
  }
}
