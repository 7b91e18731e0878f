import type { Diagnostic } from '@moped/checker';
import { BASE_STYLES, PANE_STYLES, SUMMARY_STYLES } from '@moped/report';
import { byId, element } from './dom.js';
import { Editor } from './editor/editor.js';
import { Proofreader } from './editor/proofreader.js';
import { listenToKeys } from './keys.js';
import { LANGUAGES } from './languages.js';
import { copy, say } from './notice.js';
import { languageRead } from './question/command.js';
import { QuestionForm } from './question/form.js';
import { AnswerView } from './views/answer.js';
import { GraphsView } from './views/graphs.js';
import { SaturationView } from './views/saturation.js';
import { Tabs } from './views/tabs.js';
import { isUntouched } from './workspace/examples.js';
import { fileNameOf } from './workspace/files.js';
import { missingIncludes } from './workspace/includes.js';
import { Toolbar } from './workspace/toolbar.js';
import { withText } from './workspace/untitled.js';
import { BLANK, type Workspace } from './workspace.js';

document.head.prepend(element('style', '', BASE_STYLES + SUMMARY_STYLES + PANE_STYLES));

const name = byId<HTMLInputElement>('name');
const editor = new Editor(byId('editor'), { changed: noteTyping, clickedNumber });
const form = new QuestionForm(current, noteChange, check);
const proofreader = new Proofreader(editor, (targets) => form.offerTargets(targets));
const toolbar = new Toolbar({ current, show });
const answer = new AnswerView();
const saturation = new SaturationView(current);
const views = [answer, saturation, new GraphsView(current)];
const tabs = new Tabs(views, (view) => {
  if (view !== answer && !view.isUpToDate(current())) view.refresh(current());
  followView();
});
/** As it was after the last change. */
let latest = BLANK;

function current(): Workspace {
  return { name: fileNameOf(name.value), model: editor.text, ...form.question };
}

function show(workspace: Workspace): void {
  name.value = fileNameOf(workspace.name);
  form.question = workspace;
  editor.open(workspace.model);
  proofreader.forget();
  saturation.forgetGoal();
  noteChange();
  // Only the user's own Check may change their text.
  answer.onFailure = () => {};
  refresh();
  if (workspace.model !== '') return;
  tabs.select(answer);
  editor.focus();
}

/** Text that takes the place of a whole example is a new model, and does not inherit its language or its question. */
function noteTyping(isReplaced: boolean): void {
  const replaced = isReplaced && isUntouched(latest) ? latest.name : undefined;
  const workspace = replaced ? toolbar.untitled(editor.text) : withText(latest, editor.text);
  name.value = workspace.name;
  form.question = workspace;
  noteChange();
  if (replaced) say(`This is a new model now, so the name ${replaced} no longer chooses its language.`);
}

function noteChange(): void {
  latest = current();
  const language = languageRead(latest);
  editor.colourAs(language);
  editor.point(tabs.selected.marksIn(latest.model), false);
  byId('language').textContent = latest.model === '' ? '' : `read as ${LANGUAGES[language].title}`;
  toolbar.keep(latest);
  form.update(latest);
  proofreader.noteChange(latest);
  for (const view of views) view.noteChange(latest);
  byId('answer-tab').dataset.verdict = answer.verdict;
}

function check(): void {
  const added: string[] = [];
  answer.onFailure = (diagnostics) => addIncludes(diagnostics, added);
  refresh();
}

function refresh(): void {
  for (const view of new Set([answer, tabs.selected])) view.refresh(current());
}

/** Checks again with each header that turns out to be missing. `added` collects them. */
function addIncludes(diagnostics: readonly Diagnostic[], added: string[]): void {
  const missing = missingIncludes(diagnostics, editor.text);
  if (missing.length === 0 || !answer.isUpToDate(current())) return;
  editor.prepend(`${missing.join('\n')}\n`);
  added.push(...missing);
  refresh();
  say(`Added ${added.join(', ')}.`);
}

function clickedNumber(line: number): void {
  if (tabs.selected === answer && answer.marksIn(editor.text).length > 0) answer.visit(line);
}

/** Shows what the selected view has outside its tab. */
function followView(): void {
  const { command } = tabs.selected;
  Object.assign(byId('command'), { textContent: command, title: `Click to copy:\n${command}` });
  editor.point(tabs.selected.marksIn(editor.text), true);
}

for (const view of views) {
  view.onUpdate = () => {
    byId<HTMLButtonElement>('stop').disabled = !views.some(({ isBusy }) => isBusy);
    byId('answer-tab').dataset.verdict = answer.verdict;
    if (view === tabs.selected) followView();
  };
}
byId('stop').onclick = () => {
  for (const view of views) view.stop();
  byId('check').focus();
};
byId('command').onclick = () => {
  const { command } = tabs.selected;
  copy(command, 'Copied the command. Run it in the folder to which you save the model.', command);
};
name.oninput = noteChange;
name.onchange = () => (name.value = latest.name);
listenToKeys({
  check,
  save: () => toolbar.save(),
  leaveField: () => byId(tabs.selected.id).focus({ preventScroll: true }),
  other: (event) => tabs.selected.handleKey?.(event),
});
toolbar.start();
