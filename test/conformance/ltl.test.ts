import { ALL_CHOICES, eachVariedAlone } from '../differential/options.js';
import { testVariants } from './variants.js';

testVariants('ltl', eachVariedAlone(ALL_CHOICES));
