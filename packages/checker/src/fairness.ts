import type { Options } from './api/request.js';

export function fairnessOf({ fair, stronglyFair }: Options<unknown>): 'weak' | 'strong' | undefined {
  return stronglyFair ? 'strong' : fair ? 'weak' : undefined;
}
