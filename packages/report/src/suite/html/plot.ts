import { formatCount } from '../../counts.js';
import { escapeHtml } from '../../html/shell/escape.js';
import { formatSeconds } from '../columns.js';
import { type CaseResult, nameOf } from '../report.js';
import { linkTo } from './anchors.js';
import { toneOf } from './styles.js';

const SIZE = { width: 1100, height: 230 };
const AREA = { left: 64, right: 1084, top: 14, bottom: 200 };
/** Times are whole milliseconds, and a logarithmic scale has no place for 0. */
const SHORTEST_SECONDS = 0.001;

/** A dot for each case that ran, from the fastest to the slowest, on a logarithmic scale. */
export function* renderPlot(cases: readonly CaseResult[]): Iterable<string> {
  const timed = cases.flatMap((result) =>
    result.seconds === undefined ? [] : [{ result, power: Math.log10(Math.max(result.seconds, SHORTEST_SECONDS)) }],
  );
  if (timed.length === 0) return;
  timed.sort((a, b) => a.power - b.power);
  const lowest = Math.floor(timed[0].power);
  const highest = Math.max(lowest + 1, Math.ceil(timed[timed.length - 1].power));
  const xOf = (rank: number) => between(AREA.left, AREA.right, (rank + 0.5) / timed.length);
  const yOf = (power: number) => between(AREA.bottom, AREA.top, (power - lowest) / (highest - lowest));

  yield `<svg class="panel plot" viewBox="0 0 ${SIZE.width} ${SIZE.height}" role="group" aria-label="Time of each case">\n`;
  for (let power = lowest; power <= highest; power++) {
    const label = power < 0 ? `${10 ** (power + 3)} ms` : `${formatCount(10 ** power)} s`;
    yield `<path d="M${AREA.left} ${yOf(power)}H${AREA.right}"/>`;
    yield `<text class="tick" x="${AREA.left - 8}" y="${yOf(power)}">${label}</text>\n`;
  }
  const total = formatSeconds(cases.reduce((sum, { seconds = 0 }) => sum + seconds, 0));
  yield `<text x="${(AREA.left + AREA.right) / 2}" y="${SIZE.height - 9}">From the fastest case to the slowest; ${total} in all</text>\n`;
  const dots = timed.map(({ result, power }, rank) => ({ result, x: xOf(rank), y: yOf(power) }));
  // Later dots cover earlier ones.
  yield* dots.filter(({ result }) => result.status === 'pass').map(renderDot);
  yield* dots.filter(({ result }) => result.status !== 'pass').map(renderDot);
  yield '</svg>\n';
}

const between = (from: number, to: number, share: number) => (from + share * (to - from)).toFixed(1);

/** The table has the same links, so the keyboard passes over these. */
function renderDot({ result, x, y }: { result: CaseResult; x: string; y: string }): string {
  const { status, seconds } = result;
  const title = `<title>${escapeHtml(`${nameOf(result)}: ${status}, ${formatSeconds(seconds)}`)}</title>`;
  const circle = `<circle class="${toneOf(result)}" cx="${x}" cy="${y}" r="${status === 'pass' ? 3 : 6}"/>`;
  return `<a href="${linkTo(result)}" tabindex="-1">${title}${circle}</a>\n`;
}
