import { EditorView } from '@codemirror/view';

/** The page's colours, which follow light and dark by themselves. */
export const THEME = EditorView.theme({
  '&': { height: '100%', fontSize: '0.78125rem' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '1.6', scrollbarWidth: 'thin' },
  '.cm-content': { caretColor: 'var(--text)' },
  '.cm-line': { paddingLeft: '5ch', textIndent: '-4ch' },
  '.cm-gutters': { border: 'none', background: 'var(--panel)', color: 'var(--muted)' },
  '.cm-lineNumbers .cm-gutterElement': { minWidth: '2.5em', paddingRight: '0.5em' },
  '.cm-activeLine': { background: 'none' },
  '&.cm-focused .cm-activeLine': { background: 'var(--hover)' },
  '.cm-content .cm-line.cm-line.current': { background: 'var(--accent-soft)', boxShadow: 'inset 3px 0 var(--accent)' },
  '.cm-line.suspended, .cm-line.other': { background: 'var(--hover)', boxShadow: 'inset 3px 0 var(--muted)' },
  '.cm-line.fired': { background: 'var(--bad-soft)' },
  '.cm-placeholder': { color: 'var(--muted)', textIndent: '0' },
  '.cm-tooltip, .cm-panels': { border: '1px solid var(--border)', background: 'var(--panel)', color: 'var(--text)' },
  '.cm-button, .cm-textfield': { borderColor: 'var(--border)', background: 'var(--panel)' },
  '.cm-panel input[type=checkbox]': { height: 'auto' },
  '.cm-lintRange-error': { background: 'var(--bad-soft)', textDecoration: 'underline wavy var(--bad)' },
});
