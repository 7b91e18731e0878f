// For the playground. None of this is part of the public library.

export { type Language, languageOfName, languageOfText, NoMainError } from '@moped/languages';
export { type ModelReading, readModel } from './reading.js';
export { type SaturationStep, type SaturationSteps, saturationSteps } from './saturation-steps.js';
