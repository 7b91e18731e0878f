import type { ViewerData } from '../data.js';
import { createCommands } from './commands.js';
import { createControls } from './controls.js';
import { createCursor } from './cursor.js';
import { createDom } from './dom.js';
import { createHighlighter } from './highlighter.js';
import { createNarration } from './narration.js';
import { createOutline } from './outline.js';
import { createPlaces } from './places.js';
import { createRun } from './run.js';
import { createSourcePane } from './source-pane.js';
import { createStackPane } from './stack-pane.js';
import { createStepsPane } from './steps-pane.js';
import { createTimeline } from './timeline.js';
import { createValues } from './values.js';
import { createVariablesPane } from './variables-pane.js';
import type { Viewer } from './viewer.js';
import { createList } from './virtual-list.js';

const BUILDERS = {
  createCommands,
  createControls,
  createCursor,
  createDom,
  createHighlighter,
  createList,
  createNarration,
  createOutline,
  createPlaces,
  createRun,
  createStackPane,
  createStepsPane,
  createTimeline,
  createValues,
  createVariablesPane,
};

/** Fills the panes of `renderPanes`. `showSource` is to follow the cursor in the source. Returns the handler of keys. */
function createViewer(data: ViewerData, parts: typeof BUILDERS, showSource: (viewer: Viewer) => void) {
  const LONGEST_UNFOLDED = 40;
  const dom = parts.createDom();
  const run = parts.createRun(data);
  const outline = parts.createOutline(run);
  const cursor = parts.createCursor(run, outline);
  const values = parts.createValues(data, run);
  const places = parts.createPlaces(data, run);
  const highlighter = parts.createHighlighter(data.language, dom);
  const viewer = { data, run, values, outline, places, cursor, dom, highlighter, createList: parts.createList };
  // The narration and the stack come first: the room that they take decides how far the others must scroll.
  parts.createNarration(viewer);
  parts.createStackPane(viewer);
  parts.createVariablesPane(viewer);
  parts.createStepsPane(viewer);
  parts.createTimeline(viewer);
  showSource(viewer);
  const handleKey = parts.createControls(viewer, parts.createCommands(viewer));

  // Our own functions for C, whose files have names such as `<strlen>`, stay folded.
  for (let step = 0; run.last <= LONGEST_UNFOLDED && step < run.last; step++)
    outline.setFolded(step, run.siteOf(run.top[step + 1])?.file?.startsWith('<') ?? false);
  if (data.loopStart >= 0) outline.reveal(data.loopStart);
  // Of a deadlock, the last state is the answer.
  cursor.goTo(data.stillThreads.length > 0 && !run.isLasso ? run.last : 0);
  return handleKey;
}

/** The functions of this folder run in the page. Each is closed, as `renderScript` demands. */
export const PARTS = { ...BUILDERS, createViewer, createSourcePane };

/** The script of the saved page. */
export function startPage(data: ViewerData, parts: typeof PARTS): void {
  document.addEventListener('keydown', parts.createViewer(data, parts, parts.createSourcePane));
}

/** For a page that shows the source in its own way. */
export const startViewer = (data: ViewerData, showSource: (viewer: Viewer) => void) =>
  createViewer(data, BUILDERS, showSource);
