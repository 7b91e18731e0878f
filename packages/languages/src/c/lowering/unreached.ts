import { builtinNamed, isFailure } from '../library/builtins.js';
import { visitStatement } from '../typing/traversal.js';
import { calleeOf, type Definition, type Site } from '../typing/tree.js';
import type { Program } from './program.js';
import { Steps } from './steps.js';
import { YES } from './terms.js';

/**
 * A function that no call leads to keeps only what questions can name: its statements, labels and assertions. So its
 * variables cost nothing.
 */
export function outlineOfUnreached(program: Program, definition: Definition): Steps {
  const steps = new Steps(program.storage, definition, definition.start);
  let isOpen = false;
  const begin = (site: Site, isImplicit = false) => {
    if (isOpen) steps.end();
    steps.begin(site, isImplicit);
    isOpen = true;
  };
  visitStatement(definition.body, {
    statement(statement) {
      if (statement.kind === 'label' && statement.label.name !== undefined) {
        begin(statement.label.site as Site, true);
        steps.label(statement.label.name);
      } else if (statement.kind === 'if' || statement.kind === 'loop')
        begin(statement.kind === 'if' ? statement.arms[0] : statement.test);
      else if (
        'value' in statement ||
        statement.kind === 'goto' ||
        (statement.kind === 'declare' && (statement.initialiser ?? statement.lengths))
      )
        begin(statement);
    },
    expression(expression) {
      const callee = expression.kind === 'call' ? calleeOf(expression) : undefined;
      if (callee && (isFailure(callee.name) || (!callee.definition && builtinNamed(callee.name) === 'assert')))
        steps.check(YES, 'assert', expression.at, program.textOf(expression.at));
      return true;
    },
  });
  begin(definition.body.end, true);
  steps.return([]);
  return steps;
}
