/** n procedures that each call themselves or the next, so each runs on stacks of any depth. No variables. */
export function* recursion(n) {
  yield '(q<bottom>)\nq<bottom> --> q<enter0 bottom>\n';
  for (let i = 0; i < n; i++) {
    for (const callee of [i, (i + 1) % n]) yield `q<enter${i}> --> q<enter${callee} leave${i}>\n`;
    yield `q<enter${i}> --> q<leave${i}>\nq<leave${i}> --> q<>\n`;
  }
}
