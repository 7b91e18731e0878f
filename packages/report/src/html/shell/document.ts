import { BASE_STYLES } from './base-styles.js';
import { escapeHtml } from './escape.js';

/** The browser itself refuses to load anything for the page. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

/** A self-contained page. The title is text, `styles` follow the base styles, and `body` is markup. */
export function* renderDocument(title: string, styles: string, body: Iterable<string>): Iterable<string> {
  yield `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${escapeHtml(title)}</title>
<style>${BASE_STYLES}${styles}</style>
</head>
<body>
`;
  yield* body;
  yield '</body>\n</html>\n';
}
