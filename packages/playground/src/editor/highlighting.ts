import { cpp } from '@codemirror/lang-cpp';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { type Extension, RangeSetBuilder } from '@codemirror/state';
import { Decoration, type DecorationSet, type EditorView, ViewPlugin, type ViewUpdate } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import type { Language } from '@moped/checker/inspection';
import { createHighlighter } from '@moped/report';
import { dom } from '../dom.js';

/** The classes are the trace viewer's. */
const C_COLOURS = HighlightStyle.define([
  { tag: [tags.keyword, tags.standard(tags.typeName), tags.processingInstruction], class: 'keyword' },
  { tag: [tags.literal, tags.null], class: 'literal' },
  { tag: tags.comment, class: 'comment' },
]);

export function highlighting(language: Language): Extension {
  return language === 'c' ? [cpp(), syntaxHighlighting(C_COLOURS)] : lineByLine(language);
}

/** Colours the lines in view with the trace viewer's highlighter. */
function lineByLine(language: Language) {
  const { highlight, findCommentedLines } = createHighlighter(language, dom);

  function coloursOf({ state: { doc }, viewport }: EditorView): DecorationSet {
    const [first, last] = [doc.lineAt(viewport.from).number, doc.lineAt(viewport.to).number];
    const startsInComment = findCommentedLines([...doc.iterLines(1, last + 1)]);
    const colours = new RangeSetBuilder<Decoration>();
    for (let number = first; number <= last; number++) {
      const line = doc.line(number);
      let at = line.from;
      for (const piece of highlight(line.text, startsInComment[number - 1])) {
        const end = at + (typeof piece === 'string' ? piece : (piece.textContent ?? '')).length;
        if (piece instanceof Element && end > at) colours.add(at, end, Decoration.mark({ class: piece.className }));
        at = end;
      }
    }
    return colours.finish();
  }

  return ViewPlugin.define(
    (view) => ({
      colours: coloursOf(view),
      update({ docChanged, viewportChanged }: ViewUpdate) {
        if (docChanged || viewportChanged) this.colours = coloursOf(view);
      },
    }),
    { decorations: ({ colours }) => colours },
  );
}
