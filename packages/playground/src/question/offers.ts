import { isProgram, languageOf } from '../languages.js';
import type { Workspace } from '../workspace.js';

/** An option that the form offers. The user may still have to add its value. */
interface Offer {
  readonly words: string;
  readonly meaning: string;
  /** The kinds of question that it goes with, if not all. */
  readonly kinds?: readonly string[];
  readonly needs?: 'c' | 'threads';
}

const ABOUT_RUNS = ['ltl', 'claim', 'termination'];
const WITH_TRACE = ['reach', 'assertions', 'each', 'deadlock', 'stuck', ...ABOUT_RUNS];

const OFFERS: readonly Offer[] = [
  { words: '--shortest', meaning: 'find the shortest trace', kinds: WITH_TRACE },
  { words: '--strict', meaning: 'look for caveats to the end', kinds: [...WITH_TRACE, 'ctl', 'deepest'] },
  { words: '--finite-runs stutter', meaning: 'check the runs that end too', kinds: ['ltl', 'claim', 'ctl'] },
  { words: '-D', meaning: 'set a constant or a macro, as in -DN=4' },
  { words: '--entry ', meaning: 'start in this function', needs: 'c' },
  { words: '--checks assert', meaning: 'ignore undefined behaviour', kinds: ['assertions', 'each'], needs: 'c' },
  { words: '--wrap', meaning: 'let signed overflow wrap', needs: 'c' },
  { words: '--data-model ILP32', meaning: 'long and pointers have 32 bits', needs: 'c' },
  { words: '--fair', meaning: 'a thread that can always move does', kinds: ABOUT_RUNS, needs: 'threads' },
  { words: '--strongly-fair', meaning: 'so does one that can again and again', kinds: ABOUT_RUNS, needs: 'threads' },
  { words: '--idle ', meaning: 'a label at which a thread may rest', kinds: ['deadlock', 'stuck'] },
  { words: '--threads 3', meaning: 'bound the number of threads', needs: 'threads' },
  { words: '--contexts 3', meaning: 'bound the context switches', needs: 'threads' },
  { words: '--help all', meaning: 'list all options' },
];

/** Those that suit the model and the question. Any other option can still be typed. */
export function offersFor(workspace: Workspace): Offer[] {
  const has = {
    c: languageOf(workspace) === 'c',
    threads: isProgram(workspace) && /thread|ASYNC/.test(workspace.model),
  };
  return OFFERS.filter(({ kinds, needs }) => (kinds?.includes(workspace.kind) ?? true) && (!needs || has[needs]));
}
