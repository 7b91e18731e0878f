/**
 * A case has
 * - `model`: a file in examples/, or the arguments of generate.mjs;
 * - `flags` and `query`, and `peerFlags`: what suits the peer best, or undefined if it cannot answer;
 * - `verdict`, unless a new seed leaves it open;
 * - `grows`: the case that it is compared with, and how many times that one's size it has.
 *
 * A `seed` replaces those of the synthetic models.
 */
export function benchmarkCases(seed) {
  function driver(profile, procedures, usualSeed, variant) {
    const buggyVerdict = seed === undefined ? 'YES' : undefined;
    return {
      name: `${profile}-${procedures}-${variant}`,
      model: `driver ${profile} ${procedures} ${seed ?? usualSeed} ${variant}`,
      flags: ['-br'],
      query: 'SLIC_ERROR',
      peerFlags: ['-o'],
      verdict: variant === 'safe' ? 'NO' : buggyVerdict,
    };
  }

  function network(name, size, query = 'lost:bottom', verdict = 'NO') {
    return { name, model: `network ${size} ${seed ?? 1}`, flags: ['-r'], query, peerFlags: [], verdict };
  }

  const families = {
    startup: [{ name: 'lock', model: 'lock.bp', flags: ['-br'], query: 'E', peerFlags: [], verdict: 'NO' }],
    algorithms: [
      algorithm('sort-k1-m30', 'quicksort-array.pds', 'K=1 M=30 N=5', '<>ok'),
      algorithm('sort-k2-m9', 'quicksort-array.pds', 'K=2 M=9 N=4', '<>ok'),
      algorithm('sort-k4-m5', 'quicksort-array.pds', 'K=4 M=5 N=3', '<>ok'),
      algorithm('sort-random-k3-m5', 'quicksort-array.pds', 'K=3 M=5 N=3 RANDOM=1', '<>ok'),
      algorithm('terminates-n6', 'quicksort.pds', 'N=6', '<>main1'),
      { ...algorithm('diverges-n7', 'quicksort-error.pds', 'N=7', '<>main1'), verdict: 'NO' },
      { ...algorithm('heapify-k1-m25', 'heapify.pds', 'K=1 M=25 N=5', '<>ok'), peerFlags: ['-pB'] },
      { ...algorithm('heapify-k3-m9', 'heapify.pds', 'K=3 M=9 N=4', '<>ok'), peerFlags: ['-pB'] },
      algorithm('unify-m13', 'unify.pds', 'M=13', '<>(ok || clash)'),
    ],
    drivers: [
      driver('lock', 120, 1, 'safe'),
      driver('lock', 200, 2, 'safe'),
      driver('lock', 300, 3, 'buggy'),
      driver('irp', 40, 1, 'safe'),
      driver('irp', 200, 1, 'safe'),
      driver('serial', 40, 2, 'safe'),
    ],
    levels: [levels(9000)],
    networks: [network('network-2m-yes', '1000 2000', 'done:bottom', 'YES'), network('network-2m-no', '1000 2000')],
    scaling: [
      ...series({ 1: levels(9000), 10: levels(90000) }),
      ...series({ 1: driver('irp', 200, 1, 'safe'), 10: driver('irp', 2000, 1, 'safe') }),
      ...series({ 1: network('network-200k', '100 2000'), 10: network('network-2m', '1000 2000') }),
      ...series({ 1: pattern(16), 2: pattern(32), 4: pattern(64) }),
    ],
    beyond: [
      driver('serial', 400, 1, 'safe'),
      algorithm('terminates-n8', 'quicksort.pds', 'N=8', '<>main1'),
      algorithm('sort-k4-m7', 'quicksort-array.pds', 'K=4 M=7 N=3', '<>ok'),
      levels(100000),
      network('network-18m', '3000 6000'),
    ],
  };
  return Object.entries(families).flatMap(([family, cases]) => cases.map((one) => ({ ...one, family })));
}

function algorithm(name, model, constants, query) {
  const flags = constants.split(' ').map((constant) => `-D${constant}`);
  return { name, model, flags, query, isLtl: true, peerFlags: [], verdict: 'YES' };
}

function levels(n) {
  return { name: `levels-${n}`, model: `levels ${n}`, flags: ['-br'], query: 'reach', peerFlags: [], verdict: 'YES' };
}

/** Asks for `bottom` above a multiple of n frames. It is never above any, so all n residues are explored. */
function pattern(n) {
  const query = `stack(bottom (${'. '.repeat(n)})+)`;
  return { name: `pattern-${n}`, model: 'recursion 2000', flags: ['-r'], query, verdict: 'NO' };
}

/** Cases that are compared with the one of size 1, and not with the peer. */
function series(bySize) {
  return Object.entries(bySize).map(([size, one]) => ({
    ...one,
    peerFlags: undefined,
    grows: size === '1' ? undefined : { from: bySize[1].name, size },
  }));
}
