export { renderTraceHtml } from './viewer/page.js';
