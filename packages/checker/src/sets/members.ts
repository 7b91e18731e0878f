import {
  cached,
  type GuardedAutomaton,
  type GuardedEdge,
  localsOf,
  type Model,
  type Scope,
  solutionsOf,
} from '@moped/system';
import type { Configuration } from '../api/sets.js';
import { namedValues } from '../traces/naming.js';

/** A configuration as far down as it has been read. */
interface Prefix extends Configuration {
  readonly state: number;
}

/** Up to `limit` members, by the height of their stacks. */
export function shortestMembers(model: Model, automaton: GuardedAutomaton, limit: number): Configuration[] {
  const globals = model.system.globals.filter(({ hidden }) => !hidden);
  const members = new Map<string, Configuration>();
  const add = ({ control, globals: values, stack }: Configuration) =>
    members.set(
      JSON.stringify([control, `${[...values]}`, stack.map(({ name, locals }) => [name, `${[...locals]}`])]),
      { control, globals: values, stack },
    );
  for (const [control, guard] of automaton.empty)
    for (const values of solutionsOf(guard, globals, limit))
      add({ control: model.controlName(control), globals: namedValues(globals, values), stack: [] });

  const solutions = new Map<GuardedEdge, bigint[][]>();
  const follow = (edge: GuardedEdge, shown: Scope, from: Configuration): Prefix[] => {
    const locals = localsOf(model.system, edge.symbol).filter(({ isTemporary }) => !isTemporary);
    return cached(solutions, edge, () => solutionsOf(edge.guard, [...shown, ...locals], limit)).map((values) => ({
      control: from.control,
      globals: shown.length > 0 ? namedValues(shown, values) : from.globals,
      stack: [
        ...from.stack,
        { name: model.describeSymbol(edge.symbol).name, locals: namedValues(locals, values.slice(shown.length)) },
      ],
      state: edge.to,
    }));
  };

  // By number of frames, the states that accept exactly so many more. No prefix is followed in vain.
  const finishing = [automaton.accepting];
  for (let height = 1; members.size < limit && finishing[height - 1].includes(true); height++) {
    for (const [control, edges] of automaton.first) {
      const root = { control: model.controlName(control), globals: new Map(), stack: [] };
      const pending: (() => Prefix[])[] = edges
        .filter(({ to }) => finishing[height - 1][to])
        .map((edge) => () => follow(edge, globals, root))
        .reverse();
      for (let expand = pending.pop(); expand && members.size < limit; expand = pending.pop()) {
        const prefixes = expand();
        if (prefixes[0].stack.length === height) for (const prefix of prefixes) add(prefix);
        else
          for (const prefix of prefixes.reverse())
            for (const edge of automaton.rest[prefix.state].toReversed())
              if (finishing[height - prefix.stack.length - 1][edge.to]) pending.push(() => follow(edge, [], prefix));
      }
    }
    finishing.push(automaton.rest.map((edges) => edges.some(({ to }) => finishing[height - 1][to])));
  }
  return [...members.values()].slice(0, limit);
}
