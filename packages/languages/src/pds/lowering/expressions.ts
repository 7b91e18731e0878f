import {
  and,
  type Bounded,
  bitsOf,
  capped,
  checkBits,
  combineBounded,
  compare,
  constant,
  type Element,
  type Expression,
  FALSE,
  literal,
  not,
  or,
  type Reference,
  reference,
  type Span,
  sum,
  tick,
  unsigned,
  xor,
} from '@moped/system';
import { Expansion } from '../../text/quantifiers.js';
import type { PdsExpression } from '../grammar/tree.js';
import { type Binding, CONSTANTS_ONLY, explainUnresolved, resolve, type Site, type Visibility } from './names.js';

type Syntax<Kind> = PdsExpression & { readonly kind: Kind };

/** Checks types, expands quantifiers and folds constants. After an error the result means nothing. */
export function lowerExpression(syntax: PdsExpression, visibility: Visibility, site: Site): Expression {
  return new Lowering(visibility, site).condition(syntax);
}

/** The value of a constant term; undefined after an error. */
export function constantOf(syntax: PdsExpression, site: Site): bigint | undefined {
  return new Lowering(CONSTANTS_ONLY, site).constant(syntax);
}

class Lowering {
  private readonly quantified = new Map<string, bigint>();
  /** A quantifier's body is lowered many times, and its errors are reported once. */
  private readonly faulty = new Set<Span>();
  private faults = 0;
  private readonly expansion = new Expansion();

  constructor(
    private visibility: Visibility,
    private readonly site: Site,
  ) {}

  condition(syntax: PdsExpression, hint = "compare it, as in 'x != 0'"): Expression {
    tick(2);
    switch (syntax.kind) {
      case 'name':
        return this.booleanName(syntax, hint);
      case 'not':
        return not(this.condition(syntax.operand));
      case '&':
      case '|':
      case '^':
        return { '&': and, '|': or, '^': xor }[syntax.kind](syntax.operands.map((operand) => this.condition(operand)));
      case '==': {
        const parity = xor(syntax.operands.map((operand) => this.equivalent(operand)));
        return syntax.operands.length % 2 === 0 ? not(parity) : parity;
      }
      case '=>':
        return or([not(this.condition(syntax.left)), this.condition(syntax.right)]);
      case 'quantified':
        return this.expand(syntax);
      case 'stack':
        return this.stackTest(syntax);
      case '<':
      case '<=':
      case '=':
      case '!=':
      case '>=':
      case '>': {
        const advice = syntax.kind === '!=' ? "for Booleans write '^'" : "for Booleans write '==', in parentheses";
        if (syntax.left.kind === '<<' && syntax.right.kind !== '<<') {
          const right = this.term(syntax.right, advice);
          return compare(syntax.kind, this.comparedWith(right, syntax.left, advice)?.term, right?.term);
        }
        const left = this.term(syntax.left, advice);
        return compare(syntax.kind, left?.term, this.comparedWith(left, syntax.right, advice)?.term);
      }
      default:
        return this.notACondition(syntax, 'an integer', isBit(syntax) ? BIT_HINT : hint);
    }
  }

  constant(syntax: PdsExpression): bigint | undefined {
    const { visibility, faults } = this;
    this.visibility = CONSTANTS_ONLY;
    const value = this.term(syntax)?.low;
    this.visibility = visibility;
    if (value === undefined && this.faults === faults)
      this.report(syntax, 'this constant has no value', 'it divides by zero, or shifts by a negative amount');
    return value;
  }

  private equivalent(syntax: PdsExpression): Expression {
    return isBit(syntax)
      ? constant(syntax.value === 1n)
      : this.condition(syntax, "compare integers with '=', not '=='");
  }

  private term(syntax: PdsExpression, hint?: string): Bounded | undefined {
    tick(2);
    const locate = () => this.site.source.locate(syntax);
    switch (syntax.kind) {
      case 'number':
        return checkBits(literal(syntax.value), locate);
      case 'name': {
        const value = this.integerName(syntax, hint);
        return value && checkBits(value, locate);
      }
      case 'negate':
        return combineBounded('-', literal(0n), this.term(syntax.operand), locate);
      case 'sum':
        return sum(
          syntax.operands.map((operand) => this.term(operand)),
          syntax.subtracted,
          locate,
        );
      case '*':
      case '/':
      case '<<':
        return combineBounded(syntax.kind, this.term(syntax.left), this.term(syntax.right), locate);
      default:
        return this.report(syntax, 'expected an integer, but this is a condition', hint);
    }
  }

  /** A shift past all the digits of the other side compares as any longer one does, so its amount may be of any width. */
  private comparedWith(other: Bounded | undefined, syntax: PdsExpression, hint: string): Bounded | undefined {
    if (syntax.kind !== '<<') return this.term(syntax, hint);
    const [shifted, amount] = [this.term(syntax.left), this.term(syntax.right)];
    const places = other && amount && capped(amount, bitsOf(other));
    return combineBounded('<<', shifted, places, () => this.site.source.locate(syntax));
  }

  private booleanName(syntax: Syntax<'name'>, hint: string): Expression {
    const meaning = this.lookUp(syntax);
    if (meaning === undefined) return FALSE;
    if (typeof meaning === 'boolean') return constant(meaning);
    if (typeof meaning === 'bigint' || meaning.declared.type === 'int')
      return this.notACondition(syntax, `the integer '${syntax.name}'`, hint);
    return this.select(syntax, meaning) ?? FALSE;
  }

  private integerName(syntax: Syntax<'name'>, hint: string | undefined): Bounded | undefined {
    const meaning = this.lookUp(syntax);
    if (meaning === undefined) return undefined;
    if (typeof meaning === 'bigint') return literal(meaning);
    if (typeof meaning === 'boolean' || meaning.declared.type === 'bool')
      return this.report(syntax, `expected an integer, but '${syntax.name}' is a Boolean`, hint);
    const selected = this.select(syntax, meaning);
    return selected && unsigned(selected, meaning.declared.bits);
  }

  private lookUp(syntax: Syntax<'name'>): Binding | bigint | boolean | undefined {
    const { name, primes, index } = syntax;
    const { declarations } = this.site;
    const value = this.quantified.get(name) ?? declarations.constants.get(name);
    if (value !== undefined) {
      if (!this.quantified.has(name)) declarations.mentioned.add(name);
      return primes > 0 || index
        ? this.report(syntax, `'${name}' is a constant, so it takes no prime and no index`)
        : value;
    }
    const binding = resolve(name, primes, this.visibility, declarations);
    if (binding) return binding;
    if ((name === 'true' || name === 'false') && primes === 0 && !index) return name === 'true';
    return this.report(syntax, ...explainUnresolved(name, primes, this.visibility, declarations));
  }

  /** The scalar or the element that a name stands for; undefined if there is never one. */
  private select(syntax: Syntax<'name'>, { declared, copy }: Binding): Reference | Element | undefined {
    const { elements, indices } = declared;
    const { name } = syntax;
    if (!indices) return syntax.index ? this.report(syntax, `'${name}' is not an array`) : reference(elements[0], copy);
    const { first, count } = indices;
    if (!syntax.index) return this.report(syntax, `the array '${name}' needs an index`, `as in ${name}[${first}]`);
    const index = this.term(syntax.index)?.term;
    if (index?.kind !== 'number') return index && { kind: 'element', elements, first, index, copy };
    const element = elements[Number(index.value) - first];
    if (element) return reference(element, copy);
    if (this.quantified.size === 0) {
      const message = `index ${index.value} is outside ${name}[${first}..${first + count - 1}]`;
      const effect = declared.type === 'bool' ? 'the element is false' : 'the comparison is false';
      this.site.diagnostics.warning(message, this.site.source.locate(syntax.index), effect);
    }
    return undefined;
  }

  private expand(syntax: Syntax<'quantified'>): Expression {
    const { variable, body } = syntax;
    const low = this.constant(syntax.low) ?? 0n;
    const high = this.constant(syntax.high) ?? low;
    const { faults } = this;
    // The body of an empty range is lowered once all the same, for its errors.
    const count = Math.max(1, Number(high - low + 1n));

    const shadowed = this.quantified.get(variable);
    const bodies: Expression[] = [];
    const locate = () => this.site.source.locate(syntax);
    for (const offset of this.expansion.offsets(count, locate)) {
      this.quantified.set(variable, low + BigInt(offset));
      bodies.push(this.condition(body));
      if (this.faults !== faults) break;
      this.expansion.count(bodies[offset], locate);
    }
    if (shadowed === undefined) this.quantified.delete(variable);
    else this.quantified.set(variable, shadowed);

    return (syntax.universal ? and : or)(high < low ? [] : bodies);
  }

  private stackTest(syntax: Syntax<'stack'>): Expression {
    return (
      this.visibility.stackTest?.(syntax.pattern, this.site.source.locate(syntax)) ??
      this.report(syntax, "'stack(…)' may stand only in a rule's expression, or as a proposition") ??
      FALSE
    );
  }

  private notACondition(syntax: PdsExpression, found: string, hint: string): Expression {
    this.report(syntax, `expected a condition, but found ${found}`, hint);
    return FALSE;
  }

  private report(span: Span, message: string, hint?: string): undefined {
    this.faults++;
    if (!this.faulty.has(span)) this.site.diagnostics.error(message, this.site.source.locate(span), hint);
    this.faulty.add(span);
    return undefined;
  }
}

const BIT_HINT = "'==' binds more loosely than '&', so write '(b == 1) & …'; or use 'true' and 'false'";

function isBit(syntax: PdsExpression): syntax is Syntax<'number'> {
  return syntax.kind === 'number' && syntax.value <= 1n;
}
