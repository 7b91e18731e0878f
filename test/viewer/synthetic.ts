import type { Frame, Result, Step } from '@moped/checker';

type Assignments = Record<string, boolean | bigint>;

const updated = (values: Step['globals'], changes: Assignments) =>
  new Map([...values].map(([name, value]) => [name, changes[name] ?? value]));

/** Records a synthetic run of a Boolean Program, a step for each method call. */
export class Recorder {
  readonly steps: Step[] = [];
  private readonly lines: string[];
  private globals: Step['globals'];
  private top: Frame | undefined;
  private inLoop = false;

  constructor(
    private readonly text: string,
    globals: Assignments = {},
  ) {
    this.lines = text.split(/\r\n?|\n/);
    this.globals = new Map(Object.entries(globals));
  }

  call(procedure: string, line: number, locals: Assignments = {}) {
    return this.record(this.frame(procedure, line, new Map(Object.entries(locals)), this.top));
  }

  next(line: number, changes: Assignments = {}, folded?: bigint) {
    const { procedure, locals, below } = this.top as Frame;
    this.globals = updated(this.globals, changes);
    return this.record(this.frame(procedure, line, updated(locals, changes), below), folded);
  }

  returnTo(line: number, changes: Assignments = {}) {
    this.top = this.top?.below;
    return this.top ? this.next(line, changes) : this.record(undefined);
  }

  loop() {
    this.inLoop = true;
    return this;
  }

  result(overrides: Partial<Result> = {}) {
    return resultOf(this.steps, { model: { name: 'synthetic.bp', language: 'bp', text: this.text }, ...overrides });
  }

  private frame(procedure: string | undefined, line: number, locals: Frame['locals'], below: Frame | undefined) {
    const statement = this.lines[line - 1].trim();
    return { name: `${procedure}:${line}`, procedure, line, statement, locals, below, depth: (below?.depth ?? 0) + 1 };
  }

  private record(top: Frame | undefined, folded?: bigint) {
    this.top = top;
    this.steps.push({ control: 'q', globals: this.globals, top, rule: {}, folded, inLoop: this.inLoop });
    return this;
  }
}

export function resultOf(steps: Step[], overrides: Partial<Result>): Result {
  const isLasso = steps.some(({ inLoop }) => inLoop);
  return {
    verdict: isLasso ? 'NO' : 'YES',
    query: isLasso ? { kind: 'ltl', formula: '<>done' } : { kind: 'reach', target: 'main:E' },
    model: { name: 'synthetic.pds', language: 'pds' },
    trace: { kind: isLasso ? 'lasso' : 'path', length: BigInt(steps.length - 1), steps: () => steps },
    settings: { hasCustomWeights: false },
    caveats: [],
    notes: [],
    statistics: {
      seconds: 0.25,
      controls: 1,
      symbols: 12,
      rules: 12345,
      globalBits: 1,
      localBits: 2,
      transitions: 20,
      bddVariables: 9,
      peakBddNodes: 100,
    },
    ...overrides,
  };
}

const LOCK = `decl held; /* whether the lock
  is taken */
void main() begin
  decl again;
  toggle(T);
  again := T;
  toggle(again);
end
void toggle(up) begin
  flip();
  return;
end
void flip() begin
  held := !held;
  return;
end
`;

/** Steps 0 to 5 are a call that returns, with another (1 to 3) inside; the call at step 6 never returns. */
export function lockRun() {
  const run = new Recorder(LOCK, { held: false }).call('main', 5, { again: false });
  run.call('toggle', 10, { up: true }).call('flip', 14).next(15, { held: true }).returnTo(11).returnTo(6);
  return run.next(7, { again: true }).call('toggle', 10, { up: true });
}
