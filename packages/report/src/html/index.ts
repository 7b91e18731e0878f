export { PAGE_CAPACITY } from './viewer/contents.js';
export { renderTraceHtml } from './viewer/page.js';
