import { type Formula, isWeakOperator, operandsOf, subformulasOf, walkOf } from '../formula.js';
import { CALL, type LassoWord, type Letter, RETURN, type Word } from './lasso-word.js';

/** Kleene's three values, so that "and" is the least and "or" the greatest. */
const [FALSE, OPEN, TRUE] = [0, 1, 2];
type Truth = number;

/** By letter, the atoms that may have either value there. */
export type OpenAtoms = ReadonlyMap<Letter, Letter>;

/** Evaluates the formula by its definition, with nothing in common with the translation. */
export function holdsOn(formula: Formula, word: LassoWord, poll?: () => void): boolean {
  return truthOn(formula, word, { poll }) === TRUE;
}

/** Is the formula false, whatever the open atoms are? */
export function failsOn(formula: Formula, word: LassoWord, poll?: () => void, open?: OpenAtoms): boolean {
  return truthOn(formula, word, { poll, open }) === FALSE;
}

/** For a formula without temporal operators. */
export function holdsIn(formula: Formula, letter: Letter): boolean {
  const known = new Map<Formula, Truth>();
  const now = (part: Formula): Truth => {
    if (!known.has(part)) known.set(part, truthOf(part, letter, now, FALSE));
    return known.get(part) as Truth;
  };
  return now(formula) === TRUE;
}

/** A word, with the truths of some subformulas at each of its own letters. */
interface Labelled {
  readonly parts: readonly (Letter | Word | Labelled)[];
  readonly truths: readonly Uint8Array[];
}

interface Setting {
  readonly poll?: () => void;
  readonly open?: OpenAtoms;
}

/** Labels the word with one subformula after another. */
function truthOn(formula: Formula, word: LassoWord, setting: Setting): Truth {
  // What this last one would be before the word is what the formula is at its first letter.
  const subformulas = subformulasOf({ kind: 'unary', operator: 'X', operand: formula });
  const numbers = new Map([...subformulas].map((part, number) => [part, number]));
  let { stem, loop } = fromLowestFrame(word);
  let atStart = FALSE;
  for (const part of subformulas) {
    const pass = new Pass(part, numbers, setting);
    const along = (words: readonly Labelled[]) => words.map((each) => pass.label(each));
    const back = (words: readonly Labelled[]) => along(words.toReversed()).reverse();
    if (pass.readsBackwards) {
      // One turn from its extreme value makes a subformula right at the start of the loop.
      back(loop);
      loop = back(loop);
      stem = back(stem);
    } else {
      // The past can differ from turn to turn, so the stem takes turns until it repeats.
      stem = along(stem);
      const [states, turns]: [number[], Labelled[][]] = [[], []];
      while (!states.includes(pass.state)) {
        states.push(pass.state);
        turns.push(along(loop));
      }
      loop = turns.splice(states.indexOf(pass.state)).flat();
      stem = stem.concat(...turns);
    }
    atStart = pass.ofNeighbour;
  }
  return atStart;
}

/** The same word, with a loop that never returns from the frame in which it begins. */
function fromLowestFrame({ stem, loop }: LassoWord): { stem: Labelled[]; loop: Labelled[] } {
  let [height, lowest, turn] = [0, 0, 0];
  for (const [at, part] of loop.entries()) {
    height += part === CALL ? 1 : part === RETURN ? -1 : 0;
    if (height < lowest) [lowest, turn] = [height, at + 1];
  }
  const [before, after] = [loop.slice(0, turn), loop.slice(turn)].map(unlabelled);
  return { stem: [unlabelled(stem), before], loop: [after, before] };
}

function unlabelled(parts: Word): Labelled {
  return { parts, truths: [] };
}

/** Reads words in one direction, and adds the truths of one subformula. Those of its operands must be there. */
class Pass {
  readonly readsBackwards: boolean;
  /** What the last letter that was read hands on to the next. */
  ofNeighbour: Truth;
  /** What is handed on in the present frame, and in those that the pass will come back to. */
  private ofFrame: Truth;
  private readonly ofOuterFrames: Truth[] = [];
  private readonly atEnd: Truth;
  /** By call, and by what was handed into it. */
  private readonly known = new Map<object, { word: Labelled; ofNeighbour: Truth }[]>();

  constructor(
    private readonly formula: Formula,
    private readonly numbers: ReadonlyMap<Formula, number>,
    private readonly setting: Setting,
  ) {
    const isTemporal = 'operator' in formula && /[A-Z]/.test(formula.operator);
    this.readsBackwards = isTemporal && (walkOf(formula) ?? 'abstract') === 'abstract';
    this.ofNeighbour = this.ofFrame = this.atEnd = isWeakOperator(formula) ? TRUE : FALSE;
  }

  get state(): number {
    return 3 * this.ofNeighbour + this.ofFrame;
  }

  label(word: Labelled): Labelled {
    const open = [this.read(word)];
    for (let call = word; ; ) {
      const { done, value } = open[open.length - 1].next(call);
      if (!done) open.push(this.read(value));
      else if (open.length === 1) return value;
      else {
        open.pop();
        call = value;
      }
    }
  }

  /** Yields the calls that it needs, so that depth costs no stack. */
  private *read({ parts: given, truths }: Labelled): Generator<Labelled, Labelled, Labelled> {
    const { readsBackwards, known, numbers } = this;
    const [parts, own] = [[...given], new Uint8Array(given.length)];
    let at = 0;
    const now = (operand: Formula) => truths[numbers.get(operand) as number][at];
    for (let count = 0; count < parts.length; count++) {
      at = readsBackwards ? parts.length - 1 - count : count;
      const part = parts[at];
      if (part === (readsBackwards ? RETURN : CALL)) this.enterFrame();
      else if (part === CALL || part === RETURN) this.leaveFrame();
      else if ('has' in part) own[at] = this.step(part, now);
      else {
        const results = known.get(part) ?? [];
        const { ofNeighbour } = this;
        known.set(part, results);
        this.enterFrame();
        results[ofNeighbour] ??= {
          word: yield 'parts' in part ? part : unlabelled(part),
          ofNeighbour: this.ofNeighbour,
        };
        this.leaveFrame();
        ({ word: parts[at], ofNeighbour: this.ofNeighbour } = results[ofNeighbour]);
      }
    }
    return { parts, truths: [...truths, own] };
  }

  private step(letter: Letter, now: (operand: Formula) => Truth): Truth {
    const { formula, setting } = this;
    const walk = walkOf(formula);
    setting.poll?.();
    if (formula.kind === 'atom' && setting.open?.get(letter)?.has(formula.atom)) return OPEN;
    const truth = truthOf(
      formula,
      letter,
      now,
      walk === 'abstract' || walk === 'caller' ? this.ofFrame : this.ofNeighbour,
    );
    const handedOn = formula.kind === 'unary' && formula.operator === 'X' ? now(formula.operand) : truth;
    if (walk === 'abstract') this.ofFrame = handedOn;
    else if (walk || this.readsBackwards) this.ofNeighbour = handedOn;
    return truth;
  }

  private enterFrame(): void {
    this.ofOuterFrames.push(this.ofFrame);
    this.ofFrame = walkOf(this.formula) === 'caller' ? this.ofNeighbour : this.atEnd;
  }

  private leaveFrame(): void {
    this.ofFrame = this.ofOuterFrames.pop() ?? this.atEnd;
  }
}

/** `next` is its own truth one step further along its walk; for `X`, that of its operand. */
function truthOf(formula: Formula, letter: Letter, now: (operand: Formula) => Truth, next: Truth): Truth {
  const { min, max } = Math;
  if (formula.kind === 'constant') return formula.value ? TRUE : FALSE;
  if (formula.kind === 'atom') return letter.has(formula.atom) ? TRUE : FALSE;
  const truths = operandsOf(formula).map(now);
  const [a, b] = truths;
  switch (formula.operator) {
    case '&&':
      return truths.reduce((least, truth) => min(least, truth), TRUE);
    case '||':
      return truths.reduce((greatest, truth) => max(greatest, truth), FALSE);
    case '!':
      return TRUE - a;
    case 'X':
      return next;
    case 'F':
      return max(a, next);
    case 'G':
      return min(a, next);
    case '->':
      return max(TRUE - a, b);
    case '<->':
      return min(max(TRUE - a, b), max(a, TRUE - b));
    case 'U':
    case 'W':
      return max(b, min(a, next));
    case 'R':
    case 'M':
      return min(b, max(a, next));
  }
}
