import { type Explanation, explainMistake, type Mistake } from '../parsing/mistakes.js';
import type { SourceText } from '../text/source-text.js';

export function explainProgramMistake(mistake: Mistake, source: SourceText): Explanation {
  return explainMistake(mistake, source);
}
