/** The family of Schwoon 2002, 4.2.2: n procedures, exponentially many call stacks. The label `reach` is reachable. */
export function* levels(n) {
  yield 'decl g;\nvoid main()\nbegin\n  level1();\n  level1();\n  if (!g) then reach: skip; else skip; fi\nend\n';
  for (let i = 1; i <= n; i++) {
    const deeper = i < n ? `level${i + 1}(); level${i + 1}();` : 'skip;';
    yield `void level${i}()\nbegin\n  decl a,b,c;\n  if (g) then\n    a,b,c := 0,0,0;\n    while (!a|!b|!c) do\n`;
    yield '      if (!a) then a := 1; elsif (!b) then a,b := 0,1; elsif (!c) then a,b,c := 0,0,1; fi\n';
    yield `    od\n  else\n    ${deeper}\n  fi\n  g := !g;\nend\n`;
  }
}
