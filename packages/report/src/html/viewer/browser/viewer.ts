import type { ViewerData } from '../data.js';
import type { Cursor } from './cursor.js';
import type { Dom } from './dom.js';
import type { Highlighter } from './highlighter.js';
import type { Outline } from './outline.js';
import type { Places } from './places.js';
import type { Run } from './run.js';
import type { Values } from './values.js';
import type { createList } from './virtual-list.js';

/** What the panes have in common. */
export interface Viewer {
  readonly data: ViewerData;
  readonly run: Run;
  readonly values: Values;
  readonly outline: Outline;
  readonly places: Places;
  readonly cursor: Cursor;
  readonly dom: Dom;
  readonly highlighter: Highlighter;
  readonly createList: typeof createList;
}
