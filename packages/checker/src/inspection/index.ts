// For the playground. None of this is part of the public library.
export { type Outline, outlineOf } from './outline.js';
export { type SaturationStep, type SaturationSteps, saturationSteps } from './saturation-steps.js';
