import type { ViewerData } from '../data.js';
import type { Parts } from './parts.js';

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
