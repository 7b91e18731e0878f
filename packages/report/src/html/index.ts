export { PAGE_CAPACITY, renderTraceHtml } from './viewer/page.js';
