import { tolerantly } from '../storage.js';
import { decode, encode, type Workspace } from '../workspace.js';
import { isUntouched } from './examples.js';

const DRAFT = 'moped:draft:';
const LATEST = 'moped:latest';

/**
 * Keeps the user's models in the browser. Whatever they have written in is a *draft* in local storage, with a key of
 * its own, so that opening something else never overwrites it.
 *
 * Several tabs may show one draft. Each therefore has a copy of what it shows in its session storage, and moves to a
 * new key once another tab has changed or discarded the draft.
 */
export class Shelf {
  /** Of the open draft. */
  key: string | undefined;
  /** The open draft as it was last stored by this tab. */
  private stored: string | undefined;
  /** Drafts that the browser has refused to store. They last as long as the page. */
  private readonly refused = new Map<string, string>();

  get isVolatile(): boolean {
    return this.refused.size > 0;
  }

  drafts(): Map<string, Workspace> {
    const keys = [...(tolerantly(() => Object.keys(localStorage)) ?? []), ...this.refused.keys()];
    const entries = keys.filter((key) => key.startsWith(DRAFT)).map((key) => [key, decode(this.read(key) ?? '')]);
    return new Map(entries.filter((entry): entry is [string, Workspace] => entry[1] !== undefined).sort());
  }

  /** What this tab last showed, or else any tab. It becomes the open draft. */
  latest(): Workspace | undefined {
    const latest = tolerantly(() => sessionStorage.getItem(LATEST) ?? localStorage.getItem(LATEST)) ?? '';
    if (latest.startsWith(DRAFT)) return this.take(latest);
    const workspace = decode(latest);
    if (workspace) this.turnTo(workspace);
    return workspace;
  }

  /** Makes a draft the open one, if it still exists. */
  take(key: string): Workspace | undefined {
    const stored = this.read(key);
    if (stored === undefined) return undefined;
    [this.key, this.stored] = [key, stored];
    return decode(stored);
  }

  /** Leaves the open draft as it is. If the same was opened before, its draft is used again. */
  turnTo(workspace: Workspace): void {
    const [key] = [...this.drafts()].find(([, draft]) => encode(draft) === encode(workspace)) ?? [];
    if (key) this.take(key);
    else this.key = undefined;
  }

  /** `isInUse` makes it the one with which a new tab opens. */
  keep(workspace: Workspace, isInUse: boolean): void {
    const text = encode(workspace);
    if (isUntouched(workspace)) this.discard();
    else {
      if (!this.ownsDraft) this.key = `${DRAFT}${Date.now()}-${Math.random().toString(36).slice(2)}`;
      this.write(this.key as string, text);
    }
    // The key comes first, in case there is no room for the text.
    for (const latest of [this.key ?? text, text]) tolerantly(() => sessionStorage.setItem(LATEST, latest));
    if (isInUse) tolerantly(() => localStorage.setItem(LATEST, this.key ?? text));
  }

  discard(): void {
    const { key, ownsDraft } = this;
    this.key = undefined;
    if (!key || !ownsDraft) return;
    this.refused.delete(key);
    tolerantly(() => localStorage.removeItem(key));
  }

  /** Has another tab changed or discarded the open draft? */
  get hasLostDraft(): boolean {
    return this.key !== undefined && !this.ownsDraft;
  }

  private get ownsDraft(): boolean {
    return this.key !== undefined && this.read(this.key) === this.stored;
  }

  private read(key: string): string | undefined {
    return this.refused.get(key) ?? tolerantly(() => localStorage.getItem(key)) ?? undefined;
  }

  private write(key: string, text: string): void {
    this.stored = text;
    try {
      localStorage.setItem(key, text);
      this.refused.delete(key);
    } catch {
      this.refused.set(key, text);
    }
  }
}
