import {
  cached,
  frameNames,
  type Location,
  type Model,
  NONE,
  type SourceText,
  type StackTest,
  TRUE,
  tick,
} from '@moped/system';
import type { LoweringContext } from '../../context.js';
import { KEPT_TEXT_BYTES } from '../../text/byte-window.js';
import { joinChunks } from '../../text/decode.js';
import type { NameTable } from '../../text/name-table.js';
import { suggest } from '../../text/suggestions.js';
import type { PlainRule } from '../grammar/plain-rules.js';
import { type PdsListener, readPds } from '../grammar/reader.js';
import type { PdsName, PdsRewriting, PdsStatement } from '../grammar/tree.js';
import { Declarations } from './declarations.js';
import { declare } from './declare.js';
import { Draft } from './draft.js';
import type { Site } from './names.js';
import { addRewriting, internNames } from './rewriting.js';
import { addRule, keepable, setInitial } from './rules.js';

/** Reads and lowers a pushdown system in one pass over what `textChunks` gives. */
export function lowerPds(chunks: Iterable<Uint8Array>, name: string, context: LoweringContext): Model {
  let kept: Uint8Array[] | undefined = [];
  function* keeping() {
    let length = 0;
    for (const chunk of chunks) {
      length += chunk.length;
      if (length > KEPT_TEXT_BYTES) kept = undefined;
      kept?.push(new Uint8Array(chunk));
      yield chunk;
    }
  }
  const lowering = new PdsLowering(name, context);
  readPds(keeping(), name, lowering, context.diagnostics);
  return lowering.finish(kept && joinChunks(kept, name));
}

/** Lowers each statement as it is read, except rewritings, which need to know every symbol. */
export class PdsLowering implements PdsListener {
  readonly controls: NameTable;
  readonly symbols: NameTable;
  private readonly draft: Draft;
  private readonly rewritings: { rule: PdsRewriting; site: Site }[] = [];
  /** What a rule without an expression does, by the scopes of its old and its continuing frame. */
  private readonly plainActions = new Map<string, number>();
  private hasVariables = false;
  /** After an error in the header, whatever else could be said of names would mislead. */
  private phase: 'header' | 'rules' | 'abandoned' = 'header';

  constructor(
    private readonly name: string,
    private readonly context: LoweringContext,
  ) {
    this.draft = new Draft(new Declarations(context.defines));
    this.controls = this.draft.controls;
    this.symbols = this.draft.symbols;
  }

  readonly statement = (statement: PdsStatement | undefined, source: SourceText): void => {
    const { draft, context } = this;
    tick(128);
    if (!statement && this.phase === 'header') this.phase = 'abandoned';
    if (!statement || this.phase === 'abandoned') return;
    const site = { declarations: draft.declarations, source, diagnostics: context.diagnostics };
    switch (statement.kind) {
      case 'define':
        declare(statement, site, this.symbols);
        break;
      case 'global':
      case 'local':
        if (this.phase === 'rules') this.misplaced(statement.variables[0], source);
        declare(statement, site, this.symbols);
        this.hasVariables = true;
        break;
      case 'initial':
        if (this.phase === 'rules') {
          context.diagnostics.error(
            'a second initial configuration',
            source.locate(statement),
            'a model has exactly one, and a rule at most one expression',
          );
        } else setInitial(draft, statement, site);
        this.phase = 'rules';
        break;
      default:
        if (this.phase === 'header')
          this.missingInitial(source.locate(statement.kind === 'atoms' ? statement.symbol : statement));
        else if (statement.kind === 'rule') addRule(draft, statement, site);
        else if (statement.kind === 'atoms') this.addAtoms(statement.symbol, statement.atoms);
        else {
          internNames(draft, statement);
          this.rewritings.push({ rule: statement, site });
        }
    }
  };

  plainRule(rule: PlainRule, line: number): void {
    const { draft } = this;
    const origin = draft.annotations.addBytes(line, rule.weight, rule.bytes, rule.labelStart, rule.labelEnd);
    const action = this.hasVariables ? this.plainAction(rule) : 0;
    draft.makeRoom();
    draft.rules.add(rule.control, rule.symbol, rule.nextControl, rule.nextSymbol, rule.savedSymbol, action, origin);
  }

  finish(text: string | undefined): Model {
    const { draft, name } = this;
    const { diagnostics } = this.context;
    if (this.phase === 'header') this.missingInitial(undefined);
    const requirements = new Map<number, StackTest>();
    for (const { rule, site } of this.rewritings) addRewriting(draft, rule, site, requirements);
    diagnostics.throwErrors();
    for (const frame of [...draft.checkpoints.tests.keys()].flatMap(frameNames))
      draft.symbolsNamed(frame.name, frame.location, diagnostics);
    this.warnOfUnusedDefines();
    const appliesWhen = (rule: number) => requirements.get(draft.rules.origin[rule]) ?? TRUE;
    return draft.finish({ name, text, ...(requirements.size > 0 && { appliesWhen }) });
  }

  private plainAction({ symbol, nextSymbol, savedSymbol }: PlainRule): number {
    const { declarations, actions } = this.draft;
    const word = [nextSymbol, savedSymbol].filter((written) => written !== NONE);
    const key = `${declarations.frameOf(symbol).scope} ${declarations.frameOf(word.at(-1) ?? NONE).scope}`;
    return cached(this.plainActions, key, () => actions.intern(TRUE, keepable(declarations, symbol, word)));
  }

  private addAtoms(top: PdsName, atoms: readonly PdsName[]): void {
    const symbol = this.symbols.intern(top.name);
    for (const { name } of atoms) cached(this.draft.atoms, name, () => new Set<number>()).add(symbol);
  }

  private misplaced(variable: PdsName, source: SourceText): void {
    this.context.diagnostics.error(
      `'${variable.name}' is declared too late`,
      source.locate(variable),
      'declare variables before the initial configuration',
    );
  }

  private missingInitial(location: Location | undefined): void {
    this.phase = 'abandoned';
    const message = location
      ? 'the initial configuration must come before this'
      : `${this.name} has no initial configuration`;
    this.context.diagnostics.error(
      message,
      location,
      "write it as in '(p <main>)', between the declarations and the rules",
    );
  }

  private warnOfUnusedDefines(): void {
    const { mentioned } = this.draft.declarations;
    for (const name of this.context.defines.keys())
      if (!mentioned.has(name))
        this.context.diagnostics.warning(
          `-D${name} has no effect: ${this.name} never mentions '${name}'`,
          undefined,
          suggest(name, mentioned),
        );
  }
}
