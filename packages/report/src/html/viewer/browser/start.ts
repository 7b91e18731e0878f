import type { ViewerData } from '../data.js';
import type { Cursor } from './cursor.js';
import type { Dom } from './dom.js';
import type { Highlighter } from './highlighter.js';
import type { Outline } from './outline.js';
import type { Parts } from './parts.js';
import type { Run } from './run.js';
import type { Values } from './values.js';

/** What the panes have in common. */
export interface Viewer {
  readonly data: ViewerData;
  readonly run: Run;
  readonly values: Values;
  readonly outline: Outline;
  readonly cursor: Cursor;
  readonly dom: Dom;
  readonly highlighter: Highlighter;
  readonly createList: Parts['createList'];
}

export function startViewer(data: ViewerData, parts: Parts): void {
  const dom = parts.createDom();
  const run = parts.createRun(data);
  const outline = parts.createOutline(run);
  const cursor = parts.createCursor(run, outline);
  const values = parts.createValues(data, run);
  const highlighter = parts.createHighlighter(data.language, dom);
  const viewer = { data, run, values, outline, cursor, dom, highlighter, createList: parts.createList };
  parts.createSourcePane(viewer);
  parts.createStepsPane(viewer);
  parts.createStackPane(viewer);
  parts.createVariablesPane(viewer);
  parts.createTimeline(viewer);
  parts.createControls(viewer, parts.createCommands(viewer));
  cursor.goTo(0);
}
