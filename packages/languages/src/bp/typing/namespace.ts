import type { Variable } from '@moped/system';
import type { Tables } from '../../program/meaning/actions.js';
import type { Identifier } from '../../program/reporter.js';
import type { ArrayVariable, Locals } from '../../program/variables.js';

/** What the typing of one program shares. */
export interface Globals extends Tables {
  readonly constants: Map<string, bigint>;
  /** Targets that their assignment has again. Only Getafix allows that. */
  readonly overwritten: Identifier[];
  /** May `l$` be a local of other threads? Not where it could be a plain name. */
  mayStartThreads(): boolean;
  /** May a statement speak of this local of other threads, and so change it? */
  mayHaveTwin(name: string): boolean;
}

/** As the target of an assignment, unless a variable is declared with this name. */
export const DISCARD = '_';

/** What names mean in one procedure or, without locals, outside of all. */
export class Namespace {
  constructor(
    readonly globals: Globals,
    readonly locals?: Pick<Locals, 'get' | 'scope'>,
  ) {}

  lookUp(name: string): Variable | ArrayVariable | bigint | undefined {
    return this.locals?.get(name) ?? this.globals.variables.globals.get(name) ?? this.globals.constants.get(name);
  }

  has(name: string): boolean {
    return this.lookUp(name) !== undefined;
  }

  isGlobalVariable(name: string): boolean {
    return !this.locals?.get(name) && this.globals.variables.globals.has(name);
  }

  /** What stands for a Boolean local of each other thread, if the name is that local's and a `$`. */
  twinNamed(name: string): Variable | undefined {
    const local = name.endsWith('$') && !this.has(name) ? this.locals?.get(name.slice(0, -1)) : undefined;
    const isTwin = local?.type === 'bool' && !('cells' in local) && this.globals.mayStartThreads();
    return isTwin ? this.globals.variables.twinOf(local, name) : undefined;
  }

  /** The globals that no local hides, and the locals. */
  get variables(): Variable[] {
    const globals = [...this.globals.variables.globalCells].filter(
      ({ name, array }) => !this.locals?.get(array ?? name),
    );
    return globals.concat(this.locals?.scope ?? []);
  }

  get all(): string[] {
    const variables = [...(this.locals?.scope ?? []), ...this.globals.variables.globalCells];
    return [...new Set(variables.map(({ name, array }) => array ?? name)), ...this.globals.constants.keys()];
  }
}
