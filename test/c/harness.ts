import { check, OutsideFragmentError } from '@moped/checker';

const HEADERS = ['assert', 'limits', 'stdbool', 'stddef', 'stdint', 'stdlib', 'string', 'pthread'];

/** On one line, so that the lines of a test's own text count from 1. */
export const PRELUDE = {
  'all.h': `${HEADERS.map((name) => `#include <${name}.h>\n`).join('')}
int __VERIFIER_nondet_int(void);
void __VERIFIER_assume(int);
#define any __VERIFIER_nondet_int
#define assume __VERIFIER_assume
`,
};

/** A text without `main` is its body. The `#include` comes first, and `#line` takes it out of the count. */
export function source(text) {
  const whole = /\bmain\s*\(/.test(text) ? text : `int main(void) { ${text} }`;
  return { name: 'test.c', content: `#include "all.h"\n#line 1\n${whole}\n`, includes: PRELUDE };
}

export const ask = (text, query, options = {}) => check(source(text), query, { timeoutSeconds: 60, ...options });
export const reach = (text, target, options = {}) => ask(text, { kind: 'reach', target }, options);
export const holds = (text, formula, options = {}) => ask(text, { kind: 'ltl', formula }, options).verdict === 'YES';

/** The kind of the assertion that can fail, what lies outside the fragment, or `safe` if some run also ends. */
export function outcomeOf(text, options = {}) {
  try {
    const { failedAssertion } = ask(text, { kind: 'assertions' }, { noteFiniteRuns: false, ...options });
    if (failedAssertion) return failedAssertion.kind;
    const { checks: _, ...others } = options;
    return reach(text, `return(${others.entry ?? 'main'})`, others).verdict === 'YES' ? 'safe' : 'never returns';
  } catch (error) {
    if (error instanceof OutsideFragmentError) return `outside: ${error.partial.outside.construct}`;
    throw error;
  }
}
