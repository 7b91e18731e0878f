import { StateEffect, StateField } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView } from '@codemirror/view';
import type { LineMark } from '../worker/findings.js';

/** A set of marks on lines. Any edit may make them untrue, and so removes them. */
export class LineMarks {
  private readonly replacement = StateEffect.define<DecorationSet>();

  readonly extension = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (marks, { effects, docChanged }) =>
      effects.find((effect) => effect.is(this.replacement))?.value ?? (docChanged ? Decoration.none : marks),
    provide: (field) => EditorView.decorations.from(field),
  });

  /** `attribute` carries a line's status to the style sheet. */
  constructor(private readonly attribute: string) {}

  set(view: EditorView, marks: readonly LineMark[]): void {
    const { doc } = view.state;
    const byLine = new Map<number, LineMark[]>();
    for (const mark of marks)
      if (mark.line <= doc.lines) byLine.set(mark.line, [...(byLine.get(mark.line) ?? []), mark]);
    const ranges = [...byLine].map(([line, own]) => {
      const status = [...new Set(own.flatMap((mark) => mark.status ?? []))].join(' · ');
      const attributes = {
        class: own.flatMap((mark) => mark.className || []).join(' '),
        ...(status && { [this.attribute]: status }),
      };
      return Decoration.line({ attributes }).range(doc.line(line).from);
    });
    view.dispatch({ effects: this.replacement.of(Decoration.set(ranges, true)) });
  }
}
