import { BASE_STYLES, SUMMARY_STYLES } from '@moped/report';
import { byId, element } from './dom.js';
import { Editor } from './editor/editor.js';
import { Proofreader } from './editor/proofreader.js';
import { QuestionForm } from './question/form.js';
import { AnswerView } from './views/answer.js';
import { GraphsView } from './views/graphs.js';
import { SaturationView } from './views/saturation.js';
import { Tabs } from './views/tabs.js';
import { Toolbar } from './workspace/toolbar.js';
import { BLANK, type Workspace } from './workspace.js';

document.head.prepend(element('style', '', BASE_STYLES + SUMMARY_STYLES));

const name = byId<HTMLInputElement>('name');
const stop = byId<HTMLButtonElement>('stop');
const editor = new Editor(byId('editor'), noteChange);
const form = new QuestionForm(noteChange, check);
const proofreader = new Proofreader(editor, (targets) => form.offerTargets(targets));
const toolbar = new Toolbar({ current, show });
const answer = new AnswerView();
const saturation = new SaturationView(current, (line) => editor.markRule(line));
const views = [answer, saturation, new GraphsView(current)];
const tabs = new Tabs(views, (view) => {
  editor.markRule(undefined);
  if (view !== answer && !view.isUpToDate(current())) view.refresh(current());
});

function current(): Workspace {
  return { name: name.value.trim() || BLANK.name, model: editor.text, ...form.question };
}

function show(workspace: Workspace): void {
  name.value = workspace.name;
  form.question = workspace;
  editor.open(workspace.model);
  editor.colourAs(workspace.name.endsWith('.pds') ? 'pds' : workspace.name.endsWith('.c') ? 'c' : 'bp');
  proofreader.forget();
  saturation.forgetGoal();
  noteChange();
  check();
}

function noteChange(): void {
  const workspace = current();
  toolbar.keep(workspace);
  form.update(workspace);
  proofreader.noteChange(workspace);
  for (const view of views) view.noteChange(workspace);
}

function check(): void {
  for (const view of new Set([answer, tabs.selected])) view.refresh(current());
}

for (const view of views) view.onActivity = () => stop.toggleAttribute('disabled', !views.some(({ isBusy }) => isBusy));
stop.onclick = () => {
  for (const view of views) view.stop();
  byId('check').focus();
};
name.oninput = noteChange;
byId('widen').onclick = () => {
  byId('widen').textContent = byId('writing').toggleAttribute('hidden') ? 'Show editor' : 'Hide editor';
};
addEventListener('keydown', ({ key, ctrlKey, metaKey }) => {
  if (key === 'Enter' && (ctrlKey || metaKey)) check();
});
toolbar.start();
