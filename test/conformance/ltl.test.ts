import { ALL_CHOICES } from '../differential/options.js';
import { testVariants } from './variants.js';

testVariants('ltl', ALL_CHOICES);
