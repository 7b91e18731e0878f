/** Colours, type and controls for every page. Each text colour has a contrast of 4.5 or more on each background. */
export const BASE_STYLES = `
:root {
  color-scheme: light dark;
  --page: #f3f4f7; --panel: #ffffff; --border: #d9dde4; --hover: #eef0f4;
  --text: #1c2230; --muted: #586174;
  --accent: #1f56c9; --accent-soft: #e1ebfe;
  --good: #136c3a; --good-soft: #dcf4e4;
  --bad: #b3251e; --bad-soft: #fde6e3;
  --notice: #7d4e00; --notice-soft: #fff0c7;
  --special: #7536c2; --special-soft: #f4edfd;
  --mono: ui-monospace, "SF Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #101319; --panel: #191d26; --border: #303745; --hover: #232935;
    --text: #e3e7ef; --muted: #a0aabd;
    --accent: #8ab4ff; --accent-soft: #1f3152;
    --good: #74d99c; --good-soft: #163524;
    --bad: #ff9b92; --bad-soft: #44201e;
    --notice: #f4cb6c; --notice-soft: #3b3014;
    --special: #cba9fb; --special-soft: #272139;
  }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body {
  margin: 0; background: var(--page); color: var(--text);
  font: 0.875rem/1.5 system-ui, "Segoe UI", Roboto, "Liberation Sans", sans-serif;
}
h1, h2, p { margin: 0; }
h1 { font-size: 1.125rem; font-weight: 600; line-height: 1.3; }
h2 { font-size: 0.75rem; font-weight: 600; letter-spacing: 0.05em; text-transform: uppercase; color: var(--muted); }
code { font-family: var(--mono); font-size: 0.92em; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }
button {
  padding: 0.25rem 0.625rem; border: 1px solid var(--border); border-radius: 0.375rem;
  background: var(--panel); color: inherit; font: inherit; white-space: nowrap; cursor: pointer;
}
button:hover { background: var(--hover); }
button[aria-disabled="true"] { opacity: 0.5; background: var(--panel); cursor: default; }
kbd {
  display: inline-block; min-width: 1.5em; padding: 0 0.3em; border: 1px solid var(--border); border-radius: 0.25rem;
  background: var(--page); color: var(--muted); font: 0.6875rem/1.45 var(--mono); text-align: center;
}
.panel { border: 1px solid var(--border); border-radius: 0.5rem; background: var(--panel); overflow: hidden; }
.badge { padding: 0.125rem 0.625rem; border-radius: 0.375rem; font-weight: 700; letter-spacing: 0.03em; }
.good { color: var(--good); background: var(--good-soft); }
.bad { color: var(--bad); background: var(--bad-soft); }
.notice { color: var(--notice); background: var(--notice-soft); }
.muted { color: var(--muted); }
.spoken { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); white-space: nowrap; }
`;
