import { decodeText } from '@moped/checker';
import { failureOf } from '@moped/cli/arguments';
import { byId } from '../dom.js';
import { BLANK, decode, encode, type Workspace } from '../workspace.js';
import { EXAMPLE_NAMES, example, FIRST_EXAMPLE, workspaceOf } from './examples.js';
import { Shelf } from './shelf.js';

export interface Desk {
  current(): Workspace;
  show(workspace: Workspace): void;
}

const VOLATILE = 'This browser does not keep your text. Save it before you leave.';

/** Brings models to the desk and takes them away: examples, drafts, files and links. */
export class Toolbar {
  private readonly shelf = new Shelf();
  private readonly menu = byId<HTMLSelectElement>('models');
  private readonly link = byId<HTMLInputElement>('link');

  constructor(private readonly desk: Desk) {
    const file = byId<HTMLInputElement>('file');
    this.menu.onchange = () => this.choose(this.menu.value);
    byId('new').onclick = () => this.open(BLANK);
    byId('open').onclick = () => file.click();
    file.onchange = () => this.openFile(file);
    byId('save').onclick = () => this.save();
    byId('share').onclick = () => this.share();
    byId('discard').onclick = () => this.discard();
    addEventListener('storage', () => this.shelf.hasLostDraft && this.keep(desk.current()));
    addEventListener('hashchange', () => this.followLink());
    addEventListener('beforeunload', (event) => {
      if (this.shelf.isVolatile) event.preventDefault();
    });
  }

  start(): void {
    if (!decode(location.hash.slice(1))) this.desk.show(this.shelf.latest() ?? example(FIRST_EXAMPLE));
    if (location.hash !== '') this.followLink();
  }

  /** Call it after every change. */
  keep(workspace: Workspace): void {
    this.shelf.keep(workspace);
    this.link.hidden = true;
    say(this.shelf.isVolatile ? VOLATILE : '');
    byId('discard').hidden = this.shelf.key === undefined;
    const drafts = [...this.shelf.drafts()].map(([key, { name, model }]) => {
      const lines = model.trimEnd().split('\n').length;
      return new Option(`${name} (yours, ${lines} ${lines === 1 ? 'line' : 'lines'})`, key);
    });
    const examples = EXAMPLE_NAMES.map((name) => new Option(name));
    this.menu.replaceChildren(...group('Your models', drafts), ...group('Examples', examples));
    this.menu.value = this.shelf.key ?? (workspace.model === '' ? '' : workspace.name);
  }

  private open(workspace: Workspace): void {
    this.shelf.turnTo(workspace);
    this.desk.show(workspace);
  }

  private choose(value: string): void {
    if (EXAMPLE_NAMES.includes(value)) this.open(example(value));
    else this.desk.show(this.shelf.take(value) ?? BLANK);
  }

  private followLink(): void {
    const linked = decode(location.hash.slice(1));
    // Or a reload would open the link again, in place of what has been typed since.
    history.replaceState(null, '', address());
    if (linked) this.open(linked);
    else say('The link holds no model.');
  }

  private async openFile(input: HTMLInputElement): Promise<void> {
    const [file] = input.files ?? [];
    if (!file) return;
    try {
      this.open(workspaceOf(file.name, decodeText(new Uint8Array(await file.arrayBuffer()), file.name)));
    } catch (error) {
      say(error instanceof DOMException ? `cannot read ${file.name}` : failureOf(error).diagnostics[0].message);
    }
    input.value = '';
  }

  private save(): void {
    const { name, model } = this.desk.current();
    const href = URL.createObjectURL(new Blob([model], { type: 'application/octet-stream' }));
    Object.assign(document.createElement('a'), { href, download: name }).click();
    URL.revokeObjectURL(href);
  }

  private async share(): Promise<void> {
    this.link.value = `${address()}#${encode(this.desk.current())}`;
    this.link.hidden = false;
    this.link.select();
    try {
      await navigator.clipboard.writeText(this.link.value);
      say('Copied.');
    } catch {
      say('Copy the selected link.');
    }
  }

  private discard(): void {
    if (!confirm(`Discard your ${this.desk.current().name}? This cannot be undone.`)) return;
    this.shelf.discard();
    this.open(example(FIRST_EXAMPLE));
  }
}

const address = () => location.href.split('#')[0];

function say(text: string): void {
  byId('notice').textContent = text;
}

function group(label: string, options: readonly HTMLOptionElement[]): HTMLElement[] {
  const made = Object.assign(document.createElement('optgroup'), { label });
  made.append(...options);
  return options.length > 0 ? [made] : [];
}
