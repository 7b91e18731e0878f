import { type Frame, HOLE, type Move, midStep, type State } from '../semantics/configurations.js';
import { automatonOf, type Position } from '../semantics/patterns.js';
import type { RewritingRule } from './tree.js';

/**
 * The first moves of a rewriting step that ends in `goal`. It pops a word of the left side, frame by frame, and then
 * pushes one of the right side, bottom first. `name` tells the rule from others.
 */
export function rewrite(rule: RewritingRule, name: string, goal: State, top: Frame, frames: readonly Frame[]): Move[] {
  const left = automatonOf(rule.left);
  const right = automatonOf(rule.right);

  const popping = (position: Position): State =>
    midStep(`${name} ${goal.key} pop ${position.index}`, (stack) => {
      if (!stack.top || !position.admits(stack.top)) return [];
      const further = position.follow.map((next) => ({ state: popping(next), frames: [] }));
      return left.last.includes(position) ? [...further, ...startPushing([])] : further;
    });

  const pushing = (position: Position): State =>
    midStep(`${name} ${goal.key} push ${position.index}`, () => {
      const earlier = right.positions.filter((each) => each.follow.includes(position));
      return frames
        .filter(position.admits)
        .flatMap((frame) => [
          ...earlier.map((each) => ({ state: pushing(each), frames: [HOLE, frame] })),
          ...(right.first.includes(position) ? [{ state: goal, frames: [frame] }] : []),
        ]);
    });

  const startPushing = (kept: Frame[]): Move[] => [
    ...right.last.map((position) => ({ state: pushing(position), frames: [HOLE, ...kept] })),
    ...(right.nullable ? [{ state: goal, frames: kept }] : []),
  ];

  return [
    ...left.first.map((position) => ({ state: popping(position), frames: [top] })),
    ...(left.nullable ? startPushing([top]) : []),
  ];
}
