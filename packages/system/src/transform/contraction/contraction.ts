import { reachableSymbols } from '../../analysis/control-flow.js';
import { FALSE } from '../../system/expression.js';
import { type Move, NO_VALUES } from '../../system/path.js';
import { RuleTable } from '../../system/rule-table.js';
import type { Head, HeadSet, PushdownSystem } from '../../system/system.js';
import { NONE } from '../../tables/none.js';
import type { Transformation } from '../transformation.js';
import { GuardedActions } from './guarded-actions.js';
import { IdleSteps } from './idle-steps.js';

const SEVERAL = -2;

/**
 * A system with fewer symbols and the same paths between those that stay: the start, the marked ones and the entries.
 * Idle and unreachable symbols are left out. A symbol whose only way in is a test is *absorbed*: its rules start where the test did,
 * and make it too. Needs a single control location.
 */
export class Contraction implements Transformation {
  readonly system: PushdownSystem;
  /** Only for sets within the marked one. */
  readonly adopt: Transformation['adopt'];
  readonly parentSymbol: (symbol: number) => number;
  private readonly rules: RuleTable;
  private readonly isReachable: Uint8Array;
  private readonly idle: IdleSteps;
  private readonly actions: GuardedActions;
  /** By absorbed symbol, the rule into it; for the others, NONE or SEVERAL. */
  private readonly wayIn: Int32Array;
  /** By symbol that is not idle: the new number of the one at which its rules start, and the tests on the way. */
  private readonly numbers: Int32Array;
  private readonly guards: Int32Array;

  constructor(given: PushdownSystem, marked: HeadSet) {
    this.isReachable = reachableSymbols(given);
    const heads = [...marked.heads()].filter(
      ({ control, symbol }) => this.isReachable[symbol] !== 0 && marked.conditionAt(control, symbol) !== FALSE,
    );
    const stays = staying(given, heads);
    this.rules = given.rules;
    this.idle = new IdleSteps(given, stays);
    this.actions = new GuardedActions(given.actions);
    this.wayIn = this.soleWaysIn(given.symbolCount);
    this.numbers = new Int32Array(given.symbolCount);
    this.guards = new Int32Array(given.symbolCount);
    const kept = this.absorb(given, stays);
    this.system = {
      ...given,
      symbolCount: kept.length,
      scopeOf: kept.map((symbol) => given.scopeOf[symbol]),
      rules: this.contractedRules(),
      actions: this.actions.all,
      start: { control: 0, symbol: this.numbers[given.start.symbol] },
    };
    this.parentSymbol = (symbol) => (symbol === NONE ? NONE : kept[symbol]);
    this.adopt = (set) => ({
      conditionAt(control, symbol) {
        if (symbol === NONE) return set.conditionAt(control, NONE);
        return stays[kept[symbol]] ? set.conditionAt(control, kept[symbol]) : FALSE;
      },
      heads: () => heads.map(({ control, symbol }) => ({ control, symbol: this.renumber(symbol) })),
    });
  }

  /** A pop must end a call's path, or the run. */
  readonly liftMove = (move: Move): Move[] => {
    const { rules, wayIn } = this;
    const last = this.system.rules.origin[move.rule];
    const tests: number[] = [];
    for (let rule = wayIn[rules.symbol[last]]; rule >= 0; rule = wayIn[rules.symbol[rule]]) tests.unshift(rule);
    return [
      ...tests.flatMap((rule) => [plainMove(rule), ...this.idleMoves(rules.nextSymbol[rule])]),
      { ...move, rule: last },
      ...this.idleMoves(move.call ? rules.savedSymbol[last] : rules.nextSymbol[last]),
    ];
  };

  private idleMoves(from: number): Move[] {
    const { onward } = this.idle;
    const moves: Move[] = [];
    for (let at = from; at !== NONE && onward[at] !== NONE; at = this.rules.nextSymbol[onward[at]])
      moves.push(plainMove(onward[at]));
    return moves;
  }

  private soleWaysIn(symbolCount: number): Int32Array {
    const { idle } = this;
    const { count, symbol, nextSymbol, savedSymbol } = this.rules;
    const wayIn = new Int32Array(symbolCount).fill(NONE);
    for (let rule = 0; rule < count; rule++) {
      if (idle.onward[symbol[rule]] !== NONE || !this.isReachable[symbol[rule]] || nextSymbol[rule] === NONE) continue;
      const isStep = savedSymbol[rule] === NONE;
      const to = idle.destination(isStep ? nextSymbol[rule] : savedSymbol[rule]);
      wayIn[to] = isStep && wayIn[to] === NONE ? rule : SEVERAL;
    }
    return wayIn;
  }

  /** Gives the symbols that are left. Only an earlier symbol absorbs, so that no cycle vanishes. */
  private absorb({ symbolCount, scopeOf, rules }: PushdownSystem, stays: Uint8Array): Int32Array {
    const { wayIn, numbers, guards, actions } = this;
    const { onward } = this.idle;
    const kept = new Int32Array(symbolCount);
    let count = 0;
    for (let symbol = 0; symbol < symbolCount; symbol++) {
      if (onward[symbol] !== NONE || !this.isReachable[symbol]) continue;
      const rule = wayIn[symbol];
      const from = rule < 0 || stays[symbol] ? symbol : rules.symbol[rule];
      if (from < symbol && scopeOf[from] === scopeOf[symbol] && actions.isGuard(rules.action[rule])) {
        const guard = actions.behind(guards[from], rules.action[rule]);
        if (actions.isGuard(guard)) {
          guards[symbol] = guard;
          numbers[symbol] = numbers[from];
          continue;
        }
      }
      wayIn[symbol] = NONE;
      kept[count] = symbol;
      numbers[symbol] = count++;
    }
    return kept.subarray(0, count);
  }

  private contractedRules(): RuleTable {
    const { idle, wayIn, numbers, guards } = this;
    const { count, symbol, nextSymbol, savedSymbol, action } = this.rules;
    const table = new RuleTable();
    table.reserve(count);
    for (let rule = 0; rule < count; rule++) {
      const from = symbol[rule];
      if (idle.onward[from] !== NONE || !this.isReachable[from]) continue;
      const next = nextSymbol[rule] === NONE ? NONE : idle.destination(nextSymbol[rule]);
      if (next !== NONE && wayIn[next] === rule) continue;
      const guarded = guards[from] === 0 ? action[rule] : this.actions.behind(guards[from], action[rule]);
      table.add(
        0,
        numbers[from],
        0,
        next === NONE ? NONE : numbers[next],
        this.renumber(savedSymbol[rule]),
        guarded,
        rule,
      );
    }
    return table;
  }

  private renumber(symbol: number): number {
    return symbol === NONE ? NONE : this.numbers[this.idle.destination(symbol)];
  }
}

function staying({ symbolCount, start, rules }: PushdownSystem, marked: readonly Head[]): Uint8Array {
  const { count, nextSymbol, savedSymbol } = rules;
  const stays = new Uint8Array(symbolCount);
  stays[start.symbol] = 1;
  for (let rule = 0; rule < count; rule++) if (savedSymbol[rule] !== NONE) stays[nextSymbol[rule]] = 1;
  for (const { symbol } of marked) if (symbol !== NONE) stays[symbol] = 1;
  return stays;
}

function plainMove(rule: number): Move {
  return { rule, next: NO_VALUES, saved: NO_VALUES };
}
