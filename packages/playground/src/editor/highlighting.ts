import { RangeSetBuilder } from '@codemirror/state';
import { Decoration, type DecorationSet, type EditorView, ViewPlugin, type ViewUpdate } from '@codemirror/view';
import { createHighlighter } from '@moped/report';
import { dom } from '../dom.js';

export type Language = Parameters<typeof createHighlighter>[0];

/** Colours the lines in view with the trace viewer's highlighter. */
export function highlighting(language: Language) {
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
