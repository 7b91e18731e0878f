import type { CutClaim } from '@moped/pushdown';
import type { Head, Variable } from '@moped/system';
import { ExpressionWriter, type Reader } from '../expressions.js';
import { any, quoted } from '../smt.js';

/** Where a claim applies. */
export type Place = Pick<CutClaim, 'control' | 'symbol' | 'entry' | 'isEntry' | 'returns'>;

export function keyOf({ control, symbol, entry, isEntry, returns }: Place): string {
  const spell = (head: Head | undefined) => `${head?.control}:${head?.symbol}`;
  return `${spell({ control, symbol })} ${spell(entry)} ${isEntry} ${returns}`;
}

export function sortOf({ type, bits }: Variable): string {
  return type === 'bool' ? 'Bool' : `(_ BitVec ${bits})`;
}

/** Reads variables that are constants of their own sorts. */
export function readerOf(value: Reader['value']): Reader {
  return {
    value,
    digit: (variable, copy, position) =>
      variable.type === 'bool'
        ? value(variable, copy)
        : `(= #b1 ((_ extract ${position} ${position}) ${value(variable, copy)}))`,
  };
}

/** A claim as a predicate over its parameters. */
export function defineClaim(name: string, { parameters, cases }: CutClaim, remark: string): string {
  const texts = new Map(
    parameters.map((each, at) => [each.name, each.variable.type === 'bool' ? `(ite p${at} #b1 #b0)` : `p${at}`]),
  );
  const bodies = cases.map(({ hidden, condition }) => {
    const bindings: string[] = [];
    const bind = (_: string, text: string) => `s${bindings.push(`(let ((s${bindings.length} ${text})) `) - 1}`;
    const reader = readerOf((variable) => texts.get(variable) ?? `h${hidden.indexOf(variable)}`);
    const text = new ExpressionWriter(reader, bind).truthOf(condition);
    const body = `${bindings.join('')}${text}${')'.repeat(bindings.length)}`;
    return hidden.length === 0
      ? `\n ${body}`
      : `\n (exists (${hidden.map((each, at) => `(h${at} ${sortOf(each)})`).join(' ')}) ${body})`;
  });
  const sorts = parameters.map(({ variable }, at) => `(p${at} ${sortOf(variable)})`);
  const names = parameters.map(({ variable, atEntry }) => quoted(atEntry ? `old(${variable.name})` : variable.name));
  return `; ${remark}${names.length > 0 ? `, over ${names.join(' ')}` : ''}\n(define-fun ${name} (${sorts.join(' ')}) Bool ${any(bodies)})\n`;
}
