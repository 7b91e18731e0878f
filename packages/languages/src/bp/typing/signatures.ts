import { type Span, tick, type Variable } from '@moped/system';
import type * as form from '../../program/form.js';
import { counted, type Identifier } from '../../program/reporter.js';
import { suggest } from '../../text/suggestions.js';
import { FOREIGN } from '../grammar/hints.js';
import type * as bp from '../grammar/tree.js';
import type { Globals } from './namespace.js';
import { declaredBy, widthOf } from './shapes.js';

/** Misspelt, and with parentheses after them, these look like calls. */
const CALLED_KEYWORDS = ['assert', 'assume', 'constrain', 'enforce', 'print', 'return'];

export type Heading = Pick<bp.Procedure, 'name' | 'start' | 'parameters' | 'resultCount' | 'resultWidths'>;

/** The second phase: the parameters and results of each procedure, so that a call can be typed before its callee. */
export class Signatures {
  /** In source order. */
  readonly all: readonly form.Signature[];
  private readonly byName = new Map<string, form.Signature>();

  /** Unless the program `isWhole`, an unknown procedure may be one that a syntax error has cost. */
  constructor(
    headings: readonly Heading[],
    private readonly globals: Globals,
    private readonly isWhole: boolean,
  ) {
    this.all = headings.map((heading) => this.declare(heading));
  }

  named(name: string): form.Signature | undefined {
    return this.byName.get(name);
  }

  /** Reports if there is none, or it does not fit the call. */
  calleeOf(use: Identifier, valueCount: number, targetCount: number): form.Signature | undefined {
    const { reporter } = this.globals;
    const callee = this.byName.get(use.name);
    const mismatch = callee && mismatchOf(callee, valueCount, targetCount);
    if (mismatch)
      reporter.error(
        use,
        `'${use.name}' ${mismatch}`,
        `see its definition on line ${reporter.source.lineOf(callee.start)}`,
      );
    else if (!callee && this.isWhole) reporter.error(use, `unknown procedure '${use.name}'`, this.hintFor(use.name));
    return mismatch ? undefined : callee;
  }

  checkReturn({ name, results }: form.Signature, valueCount: number, at: Span): void {
    if (valueCount === 0 || valueCount === results.length) return;
    const hint = `to return ${valueCount}, declare it '${valueCount === 1 ? 'bool' : `bool<${valueCount}>`} ${name}'`;
    this.globals.reporter.error(at, `'${name}' returns ${counted(results.length, 'value')}, not ${valueCount}`, hint);
  }

  private declare(heading: Heading): form.Signature {
    const { globals, byName } = this;
    const { variables, reporter } = globals;
    const { name, start, resultCount, resultWidths } = heading;
    tick();
    const parameters = heading.parameters.map((each) => variables.local(declaredBy(each, globals)) as Variable);
    const results = variables.resultsOf(
      resultCount,
      resultWidths?.map((width) => width && widthOf(width, globals)),
    );
    variables.checkSize(() => reporter.locate(heading));
    const signature = { name, start, parameters, results };
    const earlier = byName.get(name);
    if (!earlier) byName.set(name, signature);
    else
      reporter.error(
        heading,
        `the procedure '${name}' is defined twice`,
        `the first is on line ${reporter.source.lineOf(earlier.start)}`,
      );
    return signature;
  }

  private hintFor(name: string): string {
    if (name === 'stack') return "a stack pattern can be tested only in a condition, as in 'if stack(…) then'";
    return (
      FOREIGN.get(name) ??
      suggest(name, [...this.byName.keys(), ...CALLED_KEYWORDS]) ??
      `define it: 'void ${name}() begin … end'`
    );
  }
}

function mismatchOf(
  { parameters, results }: form.Signature,
  valueCount: number,
  targetCount: number,
): string | undefined {
  if (valueCount !== parameters.length) return `takes ${counted(parameters.length, 'argument')}, not ${valueCount}`;
  if (targetCount === 0 || targetCount === results.length) return undefined;
  return `returns ${counted(results.length, 'value')}, not ${targetCount}`;
}
