import { random } from './random.mjs';

/**
 * A label-switching network: one rule per router and label, no variables. A packet that sheds all its labels
 * reaches `done:bottom`; nothing reaches `lost:bottom`.
 */
export function* network(routers, labels, seed) {
  const { int, chance } = random(seed);
  let id = 0;
  const rule = (from, top, to, stack) =>
    `${from}<${top}> --> ${to}<${stack}> "${id++}"${chance(0.07) ? ' (1 = 1)' : ''}\n`;
  const label = () => `_l${int(0, labels - 1)}`;
  yield '(start<bottom>)\n';
  for (let l = 0; l < labels; l++) yield rule('start', 'bottom', `_r${l % routers}`, `_l${l} bottom`);
  for (let r = 0; r < routers; r++) {
    for (let l = 0; l < labels; l++) {
      const roll = int(0, 99);
      const stack = roll < 93 ? label() : roll < 95 ? `${label()} _l${l}` : '';
      yield rule(`_r${r}`, `_l${l}`, `_r${(r + int(1, 8)) % routers}`, stack);
    }
    yield rule(`_r${r}`, 'bottom', 'done', 'bottom');
  }
  yield rule('nowhere', 'bottom', 'lost', 'bottom');
}
