import { createCommands } from './commands.js';
import { createControls } from './controls.js';
import { createCursor } from './cursor.js';
import { createDom } from './dom.js';
import { createHighlighter } from './highlighter.js';
import { createOutline } from './outline.js';
import { createRun } from './run.js';
import { createSourcePane } from './source-pane.js';
import { createStackPane } from './stack-pane.js';
import { createStepsPane } from './steps-pane.js';
import { createTimeline } from './timeline.js';
import { createValues } from './values.js';
import { createVariablesPane } from './variables-pane.js';
import { createList } from './virtual-list.js';

/** The functions of this folder run in the page. Each is closed, as `renderScript` demands. */
export const PARTS = {
  createCommands,
  createControls,
  createCursor,
  createDom,
  createHighlighter,
  createList,
  createOutline,
  createRun,
  createSourcePane,
  createStackPane,
  createStepsPane,
  createTimeline,
  createValues,
  createVariablesPane,
};

export type Parts = typeof PARTS;
