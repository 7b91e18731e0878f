import type { Progress } from '@moped/checker';
import { formatCount } from '@moped/report';
import { type Host, takesEscapes } from '../io/host.js';

const QUIET_SECONDS = 1;
const ERASE_LINE = '\r\x1b[K';
/** A line that wrapped could not be erased, so wrapping is off while it is written. */
const unwrapped = (text: string) => `\x1b[?7l${text}\x1b[?7h`;

/** One line on a terminal's standard error that says how a long run is going. */
export class ProgressLine {
  private isShown = false;

  constructor(private readonly host: Host) {}

  update({ phase, seconds, transitions, bddNodes }: Progress): void {
    if (seconds < QUIET_SECONDS) return;
    const facts = [`${seconds.toFixed(1)} s`];
    if (transitions > 0) facts.push(`${formatCount(transitions)} transitions`);
    if (bddNodes > 0) facts.push(`${formatCount(bddNodes)} BDD nodes`);
    this.show(`${phase}: ${facts.join(', ')}`);
  }

  show(text: string): void {
    if (!(this.isShown || takesEscapes(this.host.stderr, this.host))) return;
    this.host.stderr.write(ERASE_LINE + unwrapped(text));
    this.isShown = true;
  }

  erase(): void {
    if (this.isShown) this.host.stderr.write(ERASE_LINE);
    this.isShown = false;
  }
}
