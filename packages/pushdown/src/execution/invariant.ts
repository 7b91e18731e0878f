import { type Atom, type Formula, floorOf, soleUnknown, type Term, type Unknown } from '@moped/prover';
import {
  and,
  bitsOf,
  type Term as Calculation,
  cached,
  compare,
  constant,
  type Expression,
  literal,
  NONE,
  or,
  reference,
  TRUE,
  type Variable,
} from '@moped/system';
import type { Case, CutClaim, CutInvariant, Parameter } from '../proof/cut-invariant.js';
import type { Context, Description, Fact } from './facts.js';
import type { ProgramPoint } from './points.js';
import { rangeOf } from './state.js';
import type { Tabulation } from './tabulation.js';

/** Reads a tabulation that has run out of blocks, and has stopped at every loop head. */
export function cutInvariantOf(tabulation: Tabulation): CutInvariant {
  const { flow, system } = tabulation.executor;
  const entries = new Map<Context | undefined, Fact>();
  const claims = new Map<ProgramPoint, CutClaim & { cases: Case[] }>();
  for (const fact of tabulation.facts) {
    const { point, context, version } = fact;
    if (point.isEntry) entries.set(tabulation.contextOf(fact), fact);
    else if (point.symbol !== NONE && !flow.isLoopHead[point.symbol]) continue;
    const { parameters, cases } = cached(claims, point, () => ({ ...claimAt(point), cases: [] }));
    // What is known within a context holds only of the calls that fit its entry.
    const parts = [version, entries.get(context)?.version].flatMap((part) => (part ? caseOf(part, parameters) : []));
    cases.push({
      hidden: parts.flatMap(({ hidden }) => hidden),
      condition: and(parts.map(({ condition }) => condition)),
    });
  }
  const rules = Array.from({ length: system.rules.count }, (_, rule) => rule);
  return {
    loopHeads: new Set([...flow.isLoopHead.keys()].filter((symbol) => flow.isLoopHead[symbol])),
    summarisedCalls: new Set(rules.filter((rule) => flow.isSummarisedCall(rule))),
    claims: [...claims.values()],
  };
}

function claimAt({ control, symbol, calls, isEntry, entryCount, globals, frames, variables }: ProgramPoint) {
  const framesOfAll = [
    ...new Array<number>(entryCount + globals.variables.length).fill(0),
    ...frames.flatMap((frame, at) => frame.variables.map(() => at)),
  ];
  const parameters = variables.map((variable, at): Parameter => {
    // Booleans are numbers here.
    return { name: { ...variable, type: 'int' }, variable, atEntry: at < entryCount, frame: framesOfAll[at] };
  });
  const returns = frames.slice(1).map((frame) => frame.symbol);
  return { control, symbol, entry: calls.entry, isEntry, returns: returns.reverse(), parameters };
}

const number = (value: bigint) => literal(value).term;
const calculation = (
  operator: '+' | '-' | '*' | '/' | '&' | '|' | '^',
  left: Calculation,
  right: Calculation,
): Calculation => ({ kind: 'arithmetic', operator, left, right });

function read(variable: Variable): Calculation {
  const operand = reference(variable);
  return variable.isSigned ? { kind: 'wrap', operand, bits: variable.bits, isSigned: true } : operand;
}

function plus(term: Calculation, offset: bigint): Calculation {
  return offset === 0n ? term : calculation('+', term, number(offset));
}

/** An unknown that is some parameter's value is expressed by that parameter. The others stay hidden. */
function caseOf({ values, conjuncts }: Description, parameters: readonly Parameter[]): Case {
  const hidden: Variable[] = [];
  const conditions: Expression[] = [];
  const atoms = new Map<Atom, Calculation>();
  const formulas = new Map<Formula, Expression>();
  const between = (term: Calculation, low: bigint | undefined, high: bigint | undefined) =>
    low !== undefined && low === high
      ? compare('=', term, number(low))
      : and([
          low === undefined ? TRUE : compare('>=', term, number(low)),
          high === undefined ? TRUE : compare('<=', term, number(high)),
        ]);

  function hide(unknown: Unknown): Calculation {
    hidden.push({ name: 'hidden', type: 'int', bits: bitsOf(unknown) + 1, isGlobal: false, isSigned: true });
    const term = read(hidden[hidden.length - 1]);
    conditions.push(between(term, unknown.low, unknown.high));
    return term;
  }

  function ofAtom(atom: Atom): Calculation {
    return cached(atoms, atom, (): Calculation => {
      if (atom.kind === 'unknown') return hide(atom);
      if (atom.kind === 'conditional')
        return {
          kind: 'conditional',
          condition: ofFormula(atom.condition),
          whenTrue: ofTerm(atom.whenTrue),
          whenFalse: ofTerm(atom.whenFalse),
        };
      if (atom.kind === 'floor') {
        // Division rounds towards zero, so the dividend is first lifted above that.
        const lift = atom.dividend.low < 0n ? -floorOf(atom.dividend.low, atom.divisor) : 0n;
        return plus(calculation('/', plus(ofTerm(atom.dividend), lift * atom.divisor), number(atom.divisor)), -lift);
      }
      const [left, right] = [ofTerm(atom.left), ofTerm(atom.right)];
      const result = calculation(atom.operator, left, right);
      if (atom.operator !== '/') return result;
      return {
        kind: 'conditional',
        condition: compare('=', right, number(0n)),
        whenTrue: number(0n),
        whenFalse: result,
      };
    });
  }

  function ofTerm({ form, scale, offset }: Pick<Term, 'form' | 'scale' | 'offset'>): Calculation {
    let sum: Calculation | undefined;
    for (const [at, atom] of form?.atoms.entries() ?? []) {
      const factor = scale * (form?.factors[at] ?? 0n);
      const size = sum && factor < 0n ? -factor : factor;
      const multiple = size === 1n ? ofAtom(atom) : calculation('*', ofAtom(atom), number(size));
      sum = sum ? calculation(factor < 0n ? '-' : '+', sum, multiple) : multiple;
    }
    return sum ? plus(sum, offset) : number(offset);
  }

  function ofFormula(formula: Formula): Expression {
    if (typeof formula === 'boolean') return constant(formula);
    return cached(formulas, formula, () => {
      if (formula.kind !== 'in') return (formula.kind === 'and' ? and : or)(formula.operands.map(ofFormula));
      const { form, set } = formula;
      const sum = ofTerm({ form, scale: 1n, offset: 0n });
      return or(
        set.map(({ low, high }) => between(sum, low > form.low ? low : undefined, high < form.high ? high : undefined)),
      );
    });
  }

  const equations = values.flatMap((value, at) => {
    const { name } = parameters[at];
    const unknown = soleUnknown(value?.form);
    if (!value || !unknown || atoms.has(unknown) || value.scale !== 1n) return value ? [{ name, value }] : [];
    const { low, high } = rangeOf(name);
    atoms.set(unknown, plus(read(name), -value.offset));
    conditions.push(
      between(read(name), value.low > low ? value.low : undefined, value.high < high ? value.high : undefined),
    );
    return [];
  });
  for (const { name, value } of equations) conditions.push(compare('=', read(name), ofTerm(value)));
  const related = conjuncts.map(ofFormula);
  return { hidden, condition: and([...conditions, ...related]) };
}
