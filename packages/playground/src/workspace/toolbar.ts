import { byId, prompt } from '../dom.js';
import { copy, say } from '../notice.js';
import type { Workspace } from '../workspace.js';
import { EXAMPLE_NAMES, example, FIRST_EXAMPLE, workspaceOf } from './examples.js';
import { fileNameOf, onDroppedFiles, readFile, saveFile } from './files.js';
import { address, linkTo, reachOfLinks, readLink } from './links.js';
import { menuOf } from './menu.js';
import { Shelf } from './shelf.js';
import { untitled } from './untitled.js';

export interface Desk {
  current(): Workspace;
  show(workspace: Workspace): void;
}

/** Brings models to the desk and takes them away: examples, drafts, files and links. */
export class Toolbar {
  private readonly shelf = new Shelf();
  private readonly menu = byId<HTMLSelectElement>('models');
  private readonly link = byId<HTMLInputElement>('link');

  constructor(private readonly desk: Desk) {
    const file = byId<HTMLInputElement>('file');
    this.menu.onchange = () => this.choose(this.menu.value);
    byId('new').onclick = () => this.open(this.untitled(''));
    byId('open').onclick = () => file.click();
    file.onchange = () => this.openFiles([...(file.files ?? [])]).then(() => (file.value = ''));
    onDroppedFiles((files) => this.openFiles(files));
    byId('save').onclick = () => this.save();
    byId('share').onclick = () => this.share();
    byId('discard').onclick = () => this.discard();
    addEventListener('storage', () => this.noteOtherTab());
    addEventListener('hashchange', () => this.followLink());
    addEventListener('beforeunload', (event) => {
      if (this.shelf.isVolatile) event.preventDefault();
    });
  }

  start(): void {
    if (!readLink(location.hash.slice(1)).workspace) this.desk.show(this.shelf.latest() ?? example(FIRST_EXAMPLE));
    if (location.hash !== '') this.followLink();
  }

  /** Call it after every change. */
  keep(workspace: Workspace, isInUse = true): void {
    this.shelf.keep(workspace, isInUse);
    this.link.hidden = true;
    say('');
    byId('volatile').hidden = !this.shelf.isVolatile;
    byId('discard').hidden = this.shelf.key === undefined;
    this.listModels();
  }

  untitled(model: string): Workspace {
    return untitled(model, this.shelf.drafts().values());
  }

  save(): void {
    say(saveFile(this.desk.current()));
  }

  private listModels(): void {
    const { name, model } = this.desk.current();
    this.menu.replaceChildren(prompt('Models…'), ...menuOf(this.shelf.drafts()));
    this.menu.value = this.shelf.key ?? (model === '' ? '' : name);
  }

  private noteOtherTab(): void {
    if (!this.shelf.hasLostDraft) {
      this.listModels();
      return;
    }
    this.keep(this.desk.current(), false);
    say('Another tab has changed or discarded this model. This tab keeps its own copy.');
  }

  private open(workspace: Workspace): void {
    this.shelf.turnTo(workspace);
    this.desk.show(workspace);
  }

  private choose(value: string): void {
    if (EXAMPLE_NAMES.includes(value)) {
      this.open(example(value));
      return;
    }
    const draft = this.shelf.take(value);
    if (draft) this.desk.show(draft);
    else {
      this.listModels();
      say('That model has been discarded in another tab.');
    }
  }

  private followLink(): void {
    const { workspace, problem } = readLink(location.hash.slice(1));
    // Or a reload would open the link again, in place of what has been typed since.
    history.replaceState(null, '', address());
    if (workspace) this.open(workspace);
    if (problem) say(problem);
  }

  /** Each becomes a model of its own, and the last stays open. */
  private async openFiles(files: readonly File[]): Promise<void> {
    const remarks: string[] = [];
    for (const file of files) {
      const { text, remark } = await readFile(file);
      if (text !== undefined) this.open(workspaceOf(fileNameOf(file.name), text));
      if (remark) remarks.push(remark);
    }
    say(remarks.join(' '));
  }

  private share(): void {
    const link = linkTo(this.desk.current());
    if (!link) {
      say('This model is too long for a link: browsers would not open it. Save it, and send the file.');
      return;
    }
    Object.assign(this.link, { value: link, hidden: false }).select();
    copy(link, `Copied.${reachOfLinks()}`, `Copy the selected link.${reachOfLinks()}`);
  }

  private discard(): void {
    if (!confirm(`Discard your ${this.desk.current().name}? This cannot be undone.`)) return;
    this.shelf.discard();
    this.open(example(FIRST_EXAMPLE));
  }
}
