import type { Invariant, Strategy } from '@moped/pushdown';
import { InternalError, type Layer } from '@moped/system';
import type { Answer } from '../answer.js';
import type { Inquiry } from '../inquiry.js';
import { Cells } from './cells.js';
import { writeCutCertificate } from './cuts/certificate.js';
import { EXIT, obligationsOf, type Statement } from './obligations.js';
import { definePredicates } from './predicates.js';
import { describeHead, headingOf } from './remarks.js';
import { PUSHED, Semantics, WRITTEN } from './semantics.js';
import { all, ENTRY, NOW, VALUES } from './smt.js';

/** What a search must do to give an invariant of the system. */
export function certifying({ method }: Strategy): Strategy {
  return { certifies: true, method: method && 'post', inlining: false, mapping: 'by-name', keepsSymbols: true };
}

/** For the answer to a reachability query. The text is made anew whenever it is read. */
export function certificateOf({ diagnostics }: Inquiry, { holds, solved }: Answer): Iterable<string> | undefined {
  if (holds) {
    diagnostics.warning(
      'there is no certificate, since the target is reachable',
      undefined,
      'its trace is the evidence',
    );
    return undefined;
  }
  if (!solved?.outcome.invariant) throw new InternalError('the search has left no invariant');
  const { layer, marked } = solved;
  const { invariant } = solved.outcome;
  const statement = { system: layer.system, marked };
  const write = () =>
    'loopHeads' in invariant
      ? writeCutCertificate(statement, invariant, layer)
      : writeCertificate(statement, invariant, layer);
  return { [Symbol.iterator]: write };
}

/** `layer` only names things in comments. */
export function* writeCertificate(statement: Statement, invariant: Invariant, layer: Layer): Generator<string> {
  const cells = new Cells(statement.system);
  yield headingOf(layer);
  yield `(set-logic ALL)\n(define-sort ${VALUES} () (Array Int Bool))\n`;
  yield '\n; The variables, as functions of a valuation.\n';
  yield* cells.definitions();

  yield "\n; The invariant, over the globals and locals at a frame's entry (G0, L0) and now (G, L).\n";
  yield '; It is false at the heads that are not listed.\n';
  yield* definePredicates(invariant, cells, (head) => describeHead(layer, head));

  yield "\n; The obligations, from the model's rules. Each asserts its premises and denies its conclusion.\n";
  for (const name of [...[ENTRY, NOW, EXIT].flatMap(({ globals, locals }) => [globals, locals]), WRITTEN, PUSHED])
    yield `(declare-const ${name} ${VALUES})\n`;
  const semantics = new Semantics(statement.system, cells);
  for (const { kind, rule, premises, conclusion } of obligationsOf(statement, invariant, semantics)) {
    const line = rule === undefined ? undefined : layer.model.describeRule(layer.modelRule(rule)).line;
    const check = `(push 1) (assert ${all([...premises, `(not ${conclusion})`])}) (check-sat) (pop 1)`;
    yield `${semantics.takeDefinitions()}${check} ; ${kind}${line === undefined ? '' : `, line ${line}`}\n`;
  }
}
