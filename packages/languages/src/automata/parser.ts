import type { Diagnostics, SourceText } from '@moped/system';
import { HoaParser } from './hoa/grammar.js';
import { scanHoa, Version } from './hoa/tokens.js';
import { ClaimParser } from './never-claim/grammar.js';
import type { ClaimTree, HoaTree } from './tree.js';

let hoaParser: HoaParser | undefined;
let claimParser: ClaimParser | undefined;

/** An automaton in HOA if the text begins like one, else a never claim. Throws an InputError. */
export function parseAutomaton(source: SourceText, diagnostics: Diagnostics): ClaimTree | HoaTree {
  const tokens = scanHoa(source.text);
  if (tokens[0].tokenType === Version) {
    hoaParser ??= new HoaParser();
    return hoaParser.read(source, tokens, diagnostics);
  }
  claimParser ??= new ClaimParser();
  return claimParser.read(source, diagnostics);
}
