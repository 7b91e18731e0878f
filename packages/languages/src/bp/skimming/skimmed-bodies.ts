import { cached, NONE, type Variable } from '@moped/system';
import type { Signature } from '../../program/form.js';
import { Enforcement } from '../../program/lowering/enforcement.js';
import type { FlowBuilder } from '../../program/lowering/flow.js';
import { SKIP_ACTION, type Wanted } from '../../program/meaning/actions.js';
import type { Meaning } from '../../program/meaning/meanings.js';
import { extentOf } from '../../program/reporter.js';
import type { Locals } from '../../program/variables.js';
import type { Globals } from '../typing/namespace.js';
import type { Signatures } from '../typing/signatures.js';
import type { Lexer } from './lexer.js';
import { Field, Form, type SkimmedProcedure } from './skimmed.js';
import { type Kind, SkimmedCall, SkimmedText, StatementAction } from './skimmed-statements.js';

const SHORT_TOKENS = 16;
const isInteger = ({ type }: Variable) => type === 'int';

/** Lays out the statements that the skimmer has checked. What they do is worked out when a search comes to them. */
export class SkimmedBodies {
  private readonly text: SkimmedText;
  /** By the text of their `enforce` clauses. */
  private readonly invariants = new Map<string, Enforcement>();
  private readonly deferredByText = new Map<Enforcement | undefined, Map<string, StatementAction>>();
  private readonly numbers = new Map<Meaning, readonly [action: number, otherwise: number]>();

  constructor(
    private readonly lexer: Lexer,
    private readonly flow: FlowBuilder,
    private readonly tables: Globals,
    private readonly signatures: Signatures,
  ) {
    this.text = new SkimmedText(lexer, tables, signatures);
  }

  add(procedure: SkimmedProcedure, signature: Signature): Locals {
    const { lexer, flow, tables } = this;
    const locals = tables.variables.localsOf(
      procedure.locals.map((code) => lexer.nameOf(code)),
      () => tables.reporter.locate(procedure),
    );
    const invariant = this.invariantOf(procedure);
    const [clause] = procedure.enforced;
    const enforce = clause && { start: lexer.starts[clause[0] - 1], end: lexer.starts[clause[1]] + 1 };
    flow.begin(signature, locals);
    this.addBody(procedure, signature, invariant);
    flow.finish(extentOf({ name: 'end', start: procedure.end }), invariant, enforce);
    return locals;
  }

  private invariantOf({ enforced }: SkimmedProcedure): Enforcement {
    const { starts, text } = this.lexer;
    const key = enforced.map(([first, limit]) => text.slice(starts[first], starts[limit] + 1)).join('');
    return cached(this.invariants, key, () => {
      const list = (wanted: Wanted) => enforced.flatMap(([first, limit]) => this.text.demandsOf(first, limit, wanted));
      return new Enforcement(enforced.length > 0 ? list : undefined, this.tables);
    });
  }

  private addBody({ body }: SkimmedProcedure, signature: Signature, invariant: Enforcement): void {
    const { flow, lexer } = this;
    const { codes, starts } = lexer;
    for (let at = 0; at < body.length; at += Field.Count) {
      const form = body[at + Field.Form];
      const opening = body[at + Field.Opening];
      const closer = body[at + Field.Closer];
      const start = starts[opening];
      const end = starts[closer] + 1;
      if (form === Form.Skip) flow.step(start, end, SKIP_ACTION);
      else if (form === Form.Label) flow.label(codes[opening], start, start + lexer.lengthOf(codes[opening]));
      else if (form === Form.Goto) {
        flow.step(start, end, NONE);
        for (let label = opening + 1; label < closer; label += 2)
          flow.jump(codes[label], starts[label], starts[label] + lexer.lengthOf(codes[label]));
      } else if (form === Form.Else) flow.otherwise();
      else if (form > Form.Else) flow.close(form === Form.Od);
      else if (form >= Form.If)
        this.addTest(form, opening, closer, body[at + Field.Values] === 1 ? invariant : undefined);
      else if (form === Form.Call) this.addCall(opening, closer, body[at + Field.Values], body[at + Field.Targets]);
      else if (form === Form.Return) {
        const valueCount = body[at + Field.Values];
        this.signatures.checkReturn(signature, valueCount, { start, end });
        flow.leave(start, end, valueCount > 0 ? this.deferred('return', opening + 1, closer, invariant) : undefined);
      } else if (form === Form.Assert || (form === Form.Assume && body[at + Field.Values] === 0))
        this.addCheck(form, opening, closer);
      else {
        const kind = form === Form.Assign ? 'assign' : form === Form.Assume ? 'assume' : 'dead';
        flow.step(start, end, this.deferred(kind, form === Form.Assign ? opening : opening + 1, closer, invariant));
      }
    }
  }

  /** Without an invariant it cannot wait. */
  private addTest(form: Form, opening: number, closer: number, invariant: Enforcement | undefined): void {
    const { starts } = this.lexer;
    const end = starts[closer] + (form === Form.While ? 'do' : 'then').length;
    const numbers = invariant ? undefined : this.numbersOf(this.text.meaningOf('test', opening + 1, closer));
    const action = numbers ? numbers[0] : this.deferred('test', opening + 1, closer, invariant);
    const otherwise = numbers ? numbers[1] : this.deferred('test', opening + 1, closer, undefined);
    this.flow.test(this.flow.openTest(form === Form.Elsif), starts[opening], end, action, otherwise);
  }

  private addCheck(form: Form, opening: number, closer: number): void {
    const { starts } = this.lexer;
    const meaning = this.text.meaningOf(form === Form.Assert ? 'assert' : 'assume', opening + 1, closer);
    const symbol = this.flow.step(starts[opening], starts[closer] + 1, this.numbersOf(meaning)[0]);
    if (form === Form.Assert) this.flow.assertions.set(symbol, meaning.failure);
  }

  private addCall(opening: number, closer: number, valueCount: number, targetCount: number): void {
    const { lexer } = this;
    const at = opening + 2 * targetCount;
    const use = { name: lexer.nameOf(lexer.codes[at]), start: lexer.starts[at] };
    const callee = this.signatures.calleeOf(use, valueCount, targetCount);
    const [start, end] = [lexer.starts[opening], lexer.starts[closer] + 1];
    if (!callee) return void this.flow.step(start, end, SKIP_ACTION);
    const call = new SkimmedCall(this.text, opening, closer, callee, targetCount);

    const isTyped = callee.parameters.some(isInteger) || callee.results.some(isInteger);
    this.flow.call(start, end, isTyped ? call.typed() : call);
  }

  /** Short statements often recur, and then share one action. A long one is not worth looking up. */
  private deferred(kind: Kind, first: number, limit: number, invariant: Enforcement | undefined): number {
    const { text, tables } = this;
    const make = () => new StatementAction(text, kind, first, limit, invariant);
    if (limit - first > SHORT_TOKENS) return tables.actions.defer(make());
    const known = cached(this.deferredByText, invariant, () => new Map<string, StatementAction>());
    return tables.actions.defer(cached(known, `${kind} ${text.textOf(first, limit)}`, make));
  }

  private numbersOf(meaning: Meaning): readonly [number, number] {
    const { actions } = this.tables;
    return cached(
      this.numbers,
      meaning,
      () => [actions.numberOf(meaning.action), actions.numberOf(meaning.otherwise)] as const,
    );
  }
}
