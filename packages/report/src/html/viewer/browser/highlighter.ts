import type { ViewerData } from '../data.js';
import type { Dom } from './dom.js';

export type Highlighter = ReturnType<typeof createHighlighter>;

/** Colours source text a line at a time. */
export function createHighlighter(language: ViewerData['language'], dom: Dom) {
  const MAX_LINE_LENGTH = 2000;
  const words = (list: string) => `(?:${list.replaceAll(' ', '|')})(?![\\w$.])`;
  const bracedName = /\{[^{}\r\n]*\}/.source;
  const bpComment = /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/.source;
  const bpKeywords = words(
    'define decl void bool int begin end if then else elsif elseif fi while do od goto return skip assume assert enforce ' +
      'constrain schoose dead print',
  );
  const pdsKeywords = words('define global local bool int atoms weight');
  const cKeywords = words(
    'auto break case char const continue default do double else enum extern float for goto if inline int long register ' +
      'return short signed sizeof static struct switch typedef union unsigned void volatile while _Bool bool',
  );
  const cText = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/.source;
  const patterns: Partial<Record<typeof language, string>> = {
    bp: `(?<comment>${bpComment})|(?<keyword>${bpKeywords})|(?<literal>${words('T F true false 0[xX][\\da-fA-F]+ \\d+')})|${bracedName}|[\\w$.]+`,
    c: `(?<comment>${bpComment})|(?<keyword>${cKeywords}|^\\s*#\\s*\\w+)|(?<literal>${cText}|\\d[\\w.]*|${words('NULL true false')})|[\\w$]+`,
  };
  const ofRules = `(?<comment>[#%].*)|(?<keyword>${pdsKeywords}|-->|==>)|(?<literal>"[^"]*"|${words('\\d+')})|[\\w$.]+`;
  const tokens = new RegExp(patterns[language] ?? ofRules, 'g');

  function highlight(line: string, startsInComment = false): (Node | string)[] {
    const opening = startsInComment ? '/*' : '';
    const text = opening + (line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH)}…` : line);
    const pieces: (Node | string)[] = [];
    let done = opening.length;
    for (const { 0: token, index, groups = {} } of text.matchAll(tokens)) {
      const kind = Object.keys(groups).find((name) => groups[name]);
      if (!kind) continue;
      pieces.push(text.slice(done, index), dom.span(kind, text.slice(Math.max(done, index), index + token.length)));
      done = index + token.length;
    }
    return [...pieces, text.slice(done)];
  }

  /** For each line, whether it starts inside a comment. */
  function findCommentedLines(lines: readonly string[]): boolean[] {
    const openers = new RegExp(`${language === 'c' ? cText : bracedName}|${bpComment}`, 'g');
    let open = false;
    return lines.map((line) => {
      const startsInComment = open;
      if (language in patterns && line.includes(open ? '*/' : '/*')) {
        const last = (open ? `/*${line}` : line).match(openers)?.at(-1) ?? '';
        open = last.startsWith('/*') && !last.slice(2).endsWith('*/');
      }
      return startsInComment;
    });
  }

  return { highlight, findCommentedLines };
}
