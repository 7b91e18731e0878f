import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { lintKeymap, setDiagnostics } from '@codemirror/lint';
import { searchKeymap } from '@codemirror/search';
import { Compartment, EditorState } from '@codemirror/state';
import { EditorView, highlightActiveLine, keymap, lineNumbers, placeholder } from '@codemirror/view';
import type { Diagnostic } from '@moped/checker';
import type { LineMark } from '../worker/findings.js';
import { highlighting, type Language } from './highlighting.js';
import { LineMarks } from './line-marks.js';
import { THEME } from './theme.js';

/** The model's text, and what is marked in it. */
export class Editor {
  private readonly view: EditorView;
  private readonly colours = new Compartment();
  private readonly findings = new LineMarks();
  private readonly rule = new LineMarks();
  private language: Language = 'bp';

  constructor(
    parent: HTMLElement,
    private readonly onChange: () => void,
  ) {
    this.view = new EditorView({ parent });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Another document, with nothing to undo. */
  open(doc: string): void {
    const extensions = [
      THEME,
      lineNumbers(),
      highlightActiveLine(),
      history(),
      EditorView.lineWrapping,
      placeholder('A Boolean Program or a pushdown system'),
      // Ctrl+Enter is the page's, and Tab moves on.
      keymap.of([
        { key: 'Mod-Enter', run: () => true },
        ...defaultKeymap,
        ...historyKeymap,
        ...searchKeymap,
        ...lintKeymap,
      ]),
      this.colours.of(highlighting(this.language)),
      this.findings.extension,
      this.rule.extension,
      EditorView.contentAttributes.of({ 'aria-label': 'Text of the model' }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && this.onChange()),
    ];
    this.view.setState(EditorState.create({ doc, extensions }));
    this.view.scrollDOM.scrollTo(0, 0);
  }

  colourAs(language: Language): void {
    if (language === this.language) return;
    this.language = language;
    this.view.dispatch({ effects: this.colours.reconfigure(highlighting(language)) });
  }

  /** One without a place in the text goes to its start. */
  underline(diagnostics: readonly Diagnostic[]): void {
    const { state } = this.view;
    const marks = diagnostics.map(({ severity, message, hint, location }) => {
      const { line = 1, column = 1, length = 1 } = location ?? {};
      const place = state.doc.line(Math.min(line, state.doc.lines));
      const from = Math.min(place.from + column - 1, place.to);
      return {
        from,
        to: Math.min(from + length, place.to),
        severity: severity === 'note' ? ('info' as const) : severity,
        message: hint ? `${message}\n${hint}` : message,
      };
    });
    this.view.dispatch(setDiagnostics(state, marks));
  }

  markFindings(marks: readonly LineMark[]): void {
    this.findings.set(this.view, marks);
  }

  /** Marks the line of a rule that saturation has used, and scrolls the editor alone to it. */
  markRule(line: number | undefined): void {
    const { view } = this;
    this.rule.set(view, line ? [{ line, className: 'fired' }] : []);
    if (!line || line > view.state.doc.lines) return;
    const { top, bottom } = view.lineBlockAt(view.state.doc.line(line).from);
    const { scrollTop, clientHeight } = view.scrollDOM;
    if (top < scrollTop || bottom > scrollTop + clientHeight) view.scrollDOM.scrollTo(0, top - clientHeight / 2);
  }
}
