import { cached, NONE } from '@moped/system';
import type { Lexer } from '../skimming/lexer.js';
import { Field, Form, type SkimmedProcedure } from '../skimming/skimmed.js';
import { SKIP_ACTION, type Wanted } from './actions.js';
import type { FlowBuilder } from './flow.js';
import { Invariant } from './invariant.js';
import type { Meaning } from './meanings.js';
import type { Tables } from './resolver.js';
import { type Kind, SkimmedCall, SkimmedText, StatementAction } from './skimmed-statements.js';

/** Lays out the statements that the skimmer has checked. What they do is worked out when a search comes to them. */
export class SkimmedBodies {
  private readonly text: SkimmedText;
  /** By the text of their `enforce` clauses. */
  private readonly invariants = new Map<string, Invariant>();
  private readonly numbers = new Map<Meaning, readonly [action: number, otherwise: number]>();

  constructor(
    private readonly lexer: Lexer,
    private readonly flow: FlowBuilder,
    private readonly tables: Tables,
  ) {
    this.text = new SkimmedText(lexer, tables);
  }

  invariantOf({ enforced }: SkimmedProcedure): Invariant {
    const { starts, text } = this.lexer;
    const key = enforced.map(([first, limit]) => text.slice(starts[first], starts[limit] + 1)).join('');
    return cached(this.invariants, key, () => {
      const list = (wanted: Wanted) => enforced.flatMap(([first, limit]) => this.text.demandsOf(first, limit, wanted));
      return new Invariant(enforced.length > 0 ? list : undefined, this.tables);
    });
  }

  add({ body }: SkimmedProcedure, invariant: Invariant): void {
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
        flow.leave(
          start,
          end,
          valueCount,
          valueCount > 0 ? this.deferred('return', opening + 1, closer, invariant) : NONE,
        );
      } else if (form === Form.Assert || (form === Form.Assume && body[at + Field.Values] === 0))
        this.addCheck(form, opening, closer);
      else {
        const kind = form === Form.Assign ? 'assign' : form === Form.Assume ? 'assume' : 'dead';
        flow.step(start, end, this.deferred(kind, form === Form.Assign ? opening : opening + 1, closer, invariant));
      }
    }
  }

  /** Without an invariant it cannot wait. */
  private addTest(form: Form, opening: number, closer: number, invariant: Invariant | undefined): void {
    const { starts } = this.lexer;
    const end = starts[closer] + (form === Form.While ? 'do' : 'then').length;
    const numbers = invariant ? undefined : this.numbersOf(this.text.meaningOf('test', opening + 1, closer));
    const action = numbers ? numbers[0] : this.deferred('test', opening + 1, closer, invariant);
    const otherwise = numbers ? numbers[1] : this.deferred('test', opening + 1, closer, undefined);
    this.flow.test(starts[opening], end, action, otherwise, form === Form.Elsif);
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
    const callee = { name: lexer.nameOf(lexer.codes[at]), start: lexer.starts[at] };
    const call = new SkimmedCall(this.text, opening, closer, callee, valueCount, targetCount);
    this.flow.call(lexer.starts[opening], lexer.starts[closer] + 1, call);
  }

  private deferred(kind: Kind, first: number, limit: number, invariant: Invariant | undefined): number {
    return this.tables.actions.defer(new StatementAction(this.text, kind, first, limit, invariant));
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
