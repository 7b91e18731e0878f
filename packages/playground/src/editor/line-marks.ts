import { StateEffect, StateField } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView } from '@codemirror/view';

export interface LineMark {
  readonly line: number;
  readonly className: string;
  /** Shown after the line. */
  readonly status?: string;
}

/** A set of marks on lines. Any edit may make them untrue, and so removes them. */
export class LineMarks {
  private readonly replacement = StateEffect.define<DecorationSet>();

  readonly extension = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (marks, { effects, docChanged }) =>
      effects.find((effect) => effect.is(this.replacement))?.value ?? (docChanged ? Decoration.none : marks),
    provide: (field) => EditorView.decorations.from(field),
  });

  set(view: EditorView, marks: readonly LineMark[]): void {
    const { doc } = view.state;
    const ranges = marks
      .filter(({ line }) => line <= doc.lines)
      .map(({ line, className, status }) =>
        Decoration.line({ class: className, attributes: status ? { 'data-status': status } : {} }).range(
          doc.line(line).from,
        ),
      );
    view.dispatch({ effects: this.replacement.of(Decoration.set(ranges, true)) });
  }
}
