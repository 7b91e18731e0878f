import { cached, wrap } from '@moped/system';
import { suggest } from '../../text/suggestions.js';
import type * as c from '../grammar/tree.js';
import type { CToken, Place } from '../preprocessing/tokens.js';
import { checkStaticAssertion, Mistake, requireConstant, type Typing } from './context.js';
import { assigned, constant, converted, outside, rvalue, tested } from './conversions.js';
import type { Declarations } from './declarations.js';
import type { Block, Case, Evaluation, Expression, Label, Site, Statement } from './tree.js';
import { type CType, type IntegerType, spell, VOID } from './types.js';
import { refuseJumpIntoArray } from './variable-arrays.js';

type Executable = Exclude<c.Statement, { kind: 'declaration' | 'labelled' | 'static assertion' }>;

const HEADED = ['if', 'switch', 'while', 'do'];

interface OpenSwitch {
  readonly type: IntegerType;
  readonly cases: Case[];
  /** The lower ends of its cases, and `default`. */
  readonly seen: Set<bigint | undefined>;
}

/** Types the body of one function. */
export class StatementTyper {
  private readonly labels = new Map<string, Label>();
  private readonly jumps: { readonly name: CToken; readonly site: Site }[] = [];
  /** The innermost, and whether there is a loop. */
  private enclosing: { readonly switch?: OpenSwitch; readonly loop?: true } = {};

  /** `attempt` reports a mistake in a statement, and gives undefined then. */
  constructor(
    private readonly context: Typing,
    private readonly declarations: Declarations,
    private readonly result: CType,
    private readonly attempt: <T>(work: () => T) => T | undefined,
  ) {}

  /** The parameters are declared in it already. */
  body(block: Block, syntax: c.Block): void {
    this.fill(block, syntax.items, syntax.at);
    const defined = [...this.labels].flatMap(([name, { site }]) => (site ? name : []));
    for (const { name, site } of this.jumps) {
      const target = this.labels.get(name.text)?.site;
      if (!target) throw new Mistake(name, `this function has no label '${name.text}'`, suggest(name.text, defined));
      refuseJumpIntoArray(site, target);
    }
  }

  /** `({ … })` has the value of its last statement. */
  statementExpression(syntax: c.Block, at: Place): Expression {
    const block = this.block(syntax.items, syntax.at);
    const item = block.items.at(-1);
    const last = item?.kind === 'evaluate' && syntax.items.at(-1)?.kind !== 'declaration' ? item : undefined;
    if (last) block.items.pop();
    return { kind: 'statements', block, last, type: last?.value.type ?? VOID, at };
  }

  private block(items: readonly c.Statement[], end: Place, last?: () => Statement): Block {
    const { scopes } = this.context;
    return scopes.within(() => {
      scopes.block = { kind: 'block', outer: scopes.block, objects: [], items: [], end: this.site(end) };
      return this.fill(scopes.block, items, end, last);
    });
  }

  private fill(block: Block, items: readonly c.Statement[], end: Place, last?: () => Statement): Block {
    for (const item of items)
      for (const statement of this.attempt(() => this.statements(item)) ?? []) block.items.push(statement);
    if (last) block.items.push(last());
    block.end = this.site(end);
    return block;
  }

  /** The body of an `if`, a loop or a `switch` is a block, with braces or without. */
  private inner(syntax: c.Statement, enclosing = this.enclosing): Block {
    const outer = this.enclosing;
    this.enclosing = enclosing;
    const block = this.block(syntax.kind === 'block' ? syntax.items : [syntax], syntax.at);
    this.enclosing = outer;
    return block;
  }

  private statements(syntax: c.Statement): Statement[] {
    if (syntax.kind === 'declaration') return this.declarations.add(syntax);
    if (syntax.kind === 'labelled')
      return [...syntax.labels.map((label) => this.label(label)), ...this.statements(syntax.body)];
    if (syntax.kind !== 'static assertion')
      return [HEADED.includes(syntax.kind) ? this.headed(syntax) : this.statement(syntax)];
    checkStaticAssertion(this.context, syntax);
    return [];
  }

  /** A compound literal in the head of such a statement lasts as long as the statement. */
  private headed(syntax: Executable): Statement {
    const { scopes } = this.context;
    const block: Block = { kind: 'block', outer: scopes.block, objects: [], items: [], end: this.site(syntax.at) };
    scopes.block = block;
    try {
      block.items.push(this.statement(syntax));
    } finally {
      scopes.block = block.outer;
    }
    return block.objects.length > 0 ? block : block.items[0];
  }

  private statement(syntax: Executable): Statement {
    const { at } = syntax;
    const site = this.site(at);
    const unsupported = (construct: string): Statement => ({
      kind: 'evaluate',
      value: outside(construct, [], VOID, at),
      ...site,
    });
    const loop = { ...this.enclosing, loop: true } as const;
    switch (syntax.kind) {
      case 'block':
        return this.block(syntax.items, at);
      case 'expression':
        return { kind: 'evaluate', value: this.value(syntax.value), ...site };
      case 'asm':
        return unsupported('assembly');
      case 'if': {
        const arms = syntax.arms.map((arm) => ({ ...this.test(arm.condition, arm.at), body: this.inner(arm.body) }));
        return { kind: 'if', arms, otherwise: syntax.otherwise && this.inner(syntax.otherwise) };
      }
      case 'while':
      case 'do': {
        const test = this.test(syntax.condition, at);
        return {
          kind: 'loop',
          test,
          testsFirst: syntax.kind === 'while',
          body: this.inner(syntax.body, loop),
          next: undefined,
        };
      }
      case 'for':
        return this.block([syntax.first], at, () => {
          const test = this.test(syntax.condition, syntax.condition?.at ?? at);
          const next = syntax.next && { value: this.value(syntax.next), ...this.site(syntax.next.at) };
          return { kind: 'loop', test, testsFirst: true, next, body: this.inner(syntax.body, loop) };
        });
      case 'switch':
        return this.switch(syntax.condition, syntax.body, site);
      case 'goto': {
        if (!syntax.label) return unsupported("a computed 'goto'");
        this.jumps.push({ name: syntax.label, site });
        return { kind: 'goto', label: this.named(syntax.label.text), ...site };
      }
      case 'return':
        return { kind: 'return', value: syntax.value && this.returned(this.value(syntax.value)), ...site };
      default:
        if (syntax.kind !== 'empty' && !this.enclosing.loop && !(syntax.kind === 'break' && this.enclosing.switch))
          throw new Mistake(
            at,
            `'${syntax.kind}' stands outside any loop${syntax.kind === 'break' ? " or 'switch'" : ''}`,
          );
        return { kind: syntax.kind, ...site };
    }
  }

  private returned(value: Expression): Expression {
    return this.result.kind === 'void' ? converted(value, VOID) : assigned(this.context, value, this.result);
  }

  private switch(condition: c.Expression, body: c.Statement, site: Site): Statement {
    const value = this.value(condition);
    if (value.type.kind !== 'integer')
      throw new Mistake(value.at, `a 'switch' needs an integer, not '${spell(value.type)}'`);
    const open: OpenSwitch = { type: this.context.model.promoted(value.type), cases: [], seen: new Set() };
    const typed = this.inner(body, { ...this.enclosing, switch: open });
    for (const { label } of open.cases) refuseJumpIntoArray(site, label.site as Site);
    return { kind: 'switch', value: converted(value, open.type), cases: open.cases, body: typed, ...site };
  }

  private label(syntax: c.Label): Statement {
    const { context } = this;
    const { at } = syntax;
    const label = syntax.kind === 'name' ? this.named(syntax.name) : { name: undefined };
    if ('site' in label) throw new Mistake(at, `the label '${label.name}' occurs twice in this function`);
    Object.assign(label, { site: this.site(at), block: context.scopes.block });
    if (syntax.kind === 'name') {
      for (let { block } = context.scopes; block; block = block.outer) block.hasLabel = true;
      return { kind: 'label', label };
    }
    const open = this.enclosing.switch;
    if (!open) throw new Mistake(at, `'${syntax.kind}' stands outside any 'switch'`);
    const bound = (value: c.Expression) => wrap(requireConstant(context, value, 'the value of a case'), open.type);
    const range =
      syntax.kind === 'case' ? ([bound(syntax.first), bound(syntax.last ?? syntax.first)] as const) : undefined;
    if (open.seen.has(range?.[0])) throw new Mistake(at, "this case occurs twice in its 'switch'");
    open.seen.add(range?.[0]);
    open.cases.push({ range, label });
    return { kind: 'label', label };
  }

  private named(name: string): Label {
    return cached(this.labels, name, () => ({ name }));
  }

  /** Without a condition, it always holds. */
  private test(condition: c.Expression | undefined, at: Place): Evaluation {
    const { model } = this.context;
    return { value: condition ? tested(model, this.value(condition)) : constant(1n, model.int, at), ...this.site(at) };
  }

  private value(syntax: c.Expression): Expression {
    return rvalue(this.context.model, this.context.expression(syntax));
  }

  private site(at: Place): Site {
    return { at, visible: this.context.scopes.visible };
  }
}
