import type { Diagnostics, FrameName, SourceText, Span, StackPattern } from '@moped/system';
import { EOF } from 'chevrotain';
import type { GrammarOptions } from '../parsing/grammar-parser.js';
import { describeToken, type Explanation, type Mistake } from '../parsing/mistakes.js';
import { nameAt } from '../parsing/names.js';
import { endOf, firstMatch, type Lexeme, Stray, scan } from '../parsing/scanner.js';
import { explainUnclosed } from '../parsing/strays.js';
import { spanOf, type Token, tokenType } from '../parsing/tokens.js';
import { Name, PUNCTUATION, RegularGrammar, Repeat } from './regular-grammar.js';

/** A dot at either end of a word is a wildcard. */
const WORD = /[\p{L}\d_$](?:[\p{L}\d_$.]*[\p{L}\d_$])?/uy;

const HINTS = new Map([
  [',', 'separate names by spaces'],
  ['*', "'*' repeats what stands before it; '.*' is any number of frames"],
  ['^', "write '[^a b]' for a frame that is neither a nor b"],
  ['!', "write '[^a b]' for a frame that is neither a nor b"],
]);

const Count = tokenType('Count', 'a count');
/** After a blank, braces hold a name. */
const COUNT = /(?<=[^\s(|[^])\{\s*(\d+)\s*(,\s*(\d*)\s*)?}/y;

const MEANT_AS_COUNT = /^\{[\d\s,.-]+}$/;
const COUNT_HINT = "a count follows one frame or a group without a blank, as in 'f{2}', 'f{2,5}' or '(f g){2,}'";

function recognise(text: string, at: number): Lexeme | undefined {
  const count = endOf(COUNT, text, at);
  if (count) return { type: Count, end: count };
  const name = nameAt(text, at, WORD);
  return name ? { type: Name, end: name.end } : firstMatch(PUNCTUATION, text, at);
}

export class PatternParser extends RegularGrammar {
  constructor(options?: GrammarOptions) {
    super([Name, Count, Stray, ...PUNCTUATION.map(([, type]) => type)], options);
    this.performSelfAnalysis();
  }

  read(source: SourceText, span: Span, diagnostics: Diagnostics): StackPattern | undefined {
    return this.parse(source, scan(source.text.slice(0, span.end), recognise, span.start), diagnostics, () =>
      this.pattern(),
    );
  }

  private readonly pattern = this.RULE('pattern', (): StackPattern => {
    const pattern = this.SUBRULE(this.choice);
    this.CONSUME(EOF);
    return pattern;
  });

  protected readonly sequence = this.RULE('sequence', (): StackPattern => {
    const parts: StackPattern[] = [];
    this.MANY(() => {
      let part = this.SUBRULE(this.item);
      this.OPTION(() => {
        const count = this.CONSUME(Count);
        part = this.ACTION(() => this.counted(part, count));
      });
      this.MANY2(() => {
        const { image } = this.CONSUME(Repeat);
        part = this.ACTION(() => repeat(part, image as '*' | '+' | '?'));
      });
      parts.push(part);
    });
    return parts.length === 1 ? parts[0] : { kind: 'sequence', parts };
  });

  protected readonly listed = this.RULE('listed', (): FrameName[] => {
    const names: FrameName[] = [];
    this.AT_LEAST_ONE(() => names.push(this.SUBRULE(this.frameName)));
    return names;
  });

  private readonly item = this.RULE('item', (): StackPattern => {
    const named = (): StackPattern => ({ kind: 'frame', names: [this.SUBRULE(this.frameName)], negated: false });
    return this.OR([{ ALT: named }, ...this.itemForms()]);
  });

  private readonly frameName = this.RULE('frameName', (): FrameName => {
    const name = this.CONSUME(Name);
    this.ACTION(() => {
      if (!MEANT_AS_COUNT.test(name.image)) return;
      this.diagnostics.error(`${name.image} is no count`, this.source.locate(spanOf(name)), COUNT_HINT);
    });
    return this.ACTION(() => ({
      name: nameAt(name.image, 0, WORD)?.name ?? name.image,
      location: this.source.locate(spanOf(name)),
    }));
  });

  /** `{n}`, `{n,}` or `{n,m}` */
  private counted(body: StackPattern, count: Token): StackPattern {
    const [least, most] = count.image
      .slice(1, -1)
      .split(',')
      .map((digits) => (/\d/.test(digits) ? Number(digits) : undefined));
    const range = { least: least as number, most: count.image.includes(',') ? most : least };
    if (range.least > (range.most ?? range.least))
      this.diagnostics.error(
        `${count.image} counts downwards`,
        this.source.locate(spanOf(count)),
        'give the least number first',
      );
    return { kind: 'count', ...range, body };
  }

  protected override explain(mistake: Mistake): Explanation {
    const { found, rule } = mistake;
    const unexpected = { message: `unexpected ${describeToken(found)} in a stack pattern`, span: spanOf(found) };
    const hint = found.tokenType === Count ? COUNT_HINT : HINTS.get(found.image);
    if (hint) return { ...unexpected, hint };
    return explainUnclosed(found) ?? (rule === 'pattern' ? unexpected : super.explain(mistake));
  }
}

/** Two different repetitions in a row amount to `*`, so a run of them adds no depth. */
function repeat(body: StackPattern, operator: '*' | '+' | '?'): StackPattern {
  if (body.kind !== 'repeat') return { kind: 'repeat', operator, body };
  return body.operator === operator ? body : { ...body, operator: '*' };
}

let parser: PatternParser | undefined;

/** The pattern at `span`, which leaves out what encloses it. A faulty one is reported, and gives undefined. */
export function parseStackPattern(source: SourceText, span: Span, diagnostics: Diagnostics): StackPattern | undefined {
  parser ??= new PatternParser();
  return parser.read(source, span, diagnostics);
}
