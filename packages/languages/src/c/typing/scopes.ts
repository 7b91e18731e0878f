import type { Binding, Block, Definition, Visible } from './tree.js';
import type { CType } from './types.js';

/** Most blocks declare nothing, so each map is made when it is first needed. */
export class Level {
  madeNames: Map<string, Binding> | undefined;
  madeTags: Map<string, CType> | undefined;

  get names(): Map<string, Binding> {
    this.madeNames ??= new Map();
    return this.madeNames;
  }

  get tags(): Map<string, CType> {
    this.madeTags ??= new Map();
    return this.madeTags;
  }
}

/** The ordinary names and the tags that are in scope. */
export class Scopes {
  /** What has been declared within the function so far, and is still in scope. */
  visible: Visible | undefined;
  /** The innermost block, and its function. */
  block: Block | undefined;
  owner: Definition | undefined;
  private readonly levels: Level[];

  constructor(readonly file = new Level()) {
    this.levels = [file];
  }

  /** The scopes as they were at some place. What is declared in them does not last. */
  at(visible: Visible | undefined): Scopes {
    const scopes = new Scopes(this.file);
    const level = new Level();
    for (let each = visible; each; each = each.outer)
      if (!level.names.has(each.name)) level.names.set(each.name, each.binding);
    scopes.levels.push(level);
    return scopes;
  }

  get isAtFile(): boolean {
    return this.levels.length === 1;
  }

  /** The innermost scope. */
  get own(): Level {
    return this.levels[this.levels.length - 1];
  }

  within<T>(work: () => T): T {
    const { visible, block } = this;
    this.levels.push(new Level());
    try {
      return work();
    } finally {
      this.levels.pop();
      [this.visible, this.block] = [visible, block];
    }
  }

  declare(name: string, binding: Binding): void {
    this.own.names.set(name, binding);
    if (!this.isAtFile) this.visible = { name, binding, outer: this.visible };
  }

  lookUp(name: string): Binding | undefined {
    for (let at = this.levels.length - 1; at >= 0; at--) {
      const binding = this.levels[at].madeNames?.get(name);
      if (binding) return binding;
    }
    return undefined;
  }

  tagged(tag: string): CType | undefined {
    return this.levels.findLast(({ madeTags }) => madeTags?.has(tag))?.tags.get(tag);
  }

  names(): string[] {
    return this.levels.flatMap(({ names }) => [...names.keys()]);
  }
}
