import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands';
import { lintKeymap, setDiagnostics } from '@codemirror/lint';
import { searchKeymap } from '@codemirror/search';
import { Compartment, EditorState } from '@codemirror/state';
import { type BlockInfo, EditorView, highlightActiveLine, keymap, lineNumbers, placeholder } from '@codemirror/view';
import type { Diagnostic } from '@moped/checker';
import type { Language } from '@moped/checker/inspection';
import type { LineMark } from '../worker/findings.js';
import { highlighting } from './highlighting.js';
import { LineMarks } from './line-marks.js';
import { THEME } from './theme.js';

export interface EditorListener {
  /** `isReplaced` says that nothing of the earlier text was kept. */
  changed(isReplaced: boolean): void;
  clickedNumber(line: number): void;
}

/** So many documents that were left keep what can be undone in them. */
const REMEMBERED = 30;
const CONTEXT_LINES = 2;

/** The model's text, and what is marked in it. */
export class Editor {
  private readonly view: EditorView;
  private readonly colours = new Compartment();
  private readonly findings = new LineMarks('data-status');
  private readonly pointers = new LineMarks('data-pointer');
  private language: Language | undefined;
  /** The latest first. */
  private left: EditorState[] = [];

  constructor(
    parent: HTMLElement,
    private readonly listener: EditorListener,
  ) {
    this.view = new EditorView({ parent, state: this.stateOf('') });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** After `#line`, the checker's line numbers are not the editor's, so no line is marked. */
  get isRenumbered(): boolean {
    return this.language === 'c' && /^[ \t]*#[ \t]*(line\b|\d)/m.test(this.text);
  }

  focus(): void {
    this.view.focus();
  }

  /** Another document, without marks. One that was open before still has its history. */
  open(text: string): void {
    this.left = [this.view.state, ...this.left].slice(0, REMEMBERED);
    const earlier =
      text === '' ? undefined : this.left.find(({ doc }) => doc.length === text.length && doc.toString() === text);
    this.view.setState(earlier ?? this.stateOf(text));
    this.language = undefined;
    this.underline([]);
    this.markFindings([]);
    this.view.scrollDOM.scrollTo(0, 0);
  }

  /** As an edit that can be undone. */
  prepend(insert: string): void {
    this.view.dispatch({ changes: { from: 0, insert }, annotations: isolateHistory.of('full') });
  }

  colourAs(language: Language): void {
    if (language === this.language) return;
    this.language = language;
    this.view.dispatch({ effects: this.colours.reconfigure(highlighting(language)) });
  }

  /** One without a place in the text goes to its start. */
  underline(diagnostics: readonly Diagnostic[]): void {
    const { state } = this.view;
    const marks = (this.isRenumbered ? [] : diagnostics).map(({ severity, message, hint, location }) => {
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

  /** Marks where a trace or a saturation stands. With `reveals`, the first of the lines comes into view. */
  point(given: readonly LineMark[], reveals: boolean): void {
    const marks = this.isRenumbered ? [] : given;
    this.pointers.set(this.view, marks);
    if (!reveals || marks.length === 0) return;
    this.reveal(marks[0].line);
    // The heights of wrapped lines are known only once they have been in view.
    requestAnimationFrame(() => this.reveal(marks[0].line));
  }

  /** Scrolls the editor alone, and not the page around it. */
  private reveal(line: number): void {
    const { state, scrollDOM, defaultLineHeight } = this.view;
    const { top, bottom } = this.view.lineBlockAt(state.doc.line(Math.min(line, state.doc.lines)).from);
    const { scrollTop, clientHeight } = scrollDOM;
    const margin = CONTEXT_LINES * defaultLineHeight;
    if (top - margin < scrollTop || bottom + margin > scrollTop + clientHeight)
      scrollDOM.scrollTo(0, top - clientHeight / 2);
  }

  private stateOf(doc: string): EditorState {
    const { listener } = this;
    const click = ({ state }: EditorView, { from }: BlockInfo) => {
      listener.clickedNumber(state.doc.lineAt(from).number);
      return false;
    };
    const extensions = [
      THEME,
      lineNumbers({ domEventHandlers: { click } }),
      highlightActiveLine(),
      history(),
      EditorView.lineWrapping,
      placeholder('Write or paste C, a Boolean Program or a pushdown system. Then press Check.'),
      // Ctrl+Enter is the page's, and Tab moves on.
      keymap.of([
        { key: 'Mod-Enter', run: () => true },
        ...defaultKeymap,
        ...historyKeymap,
        ...searchKeymap,
        ...lintKeymap,
      ]),
      this.colours.of([]),
      this.findings.extension,
      this.pointers.extension,
      EditorView.contentAttributes.of({ 'aria-label': 'Text of the model' }),
      EditorView.updateListener.of(({ docChanged, changes, startState: { doc } }) => {
        let kept = 0;
        changes.iterGaps((_from, _to, length) => (kept += length));
        if (docChanged) listener.changed(kept === 0 && doc.length > 0);
      }),
    ];
    return EditorState.create({ doc, extensions });
  }
}
