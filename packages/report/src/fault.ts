import type { Result } from '@moped/checker';

/** Whether the verdict says that something can be reached or violated. */
export function isFault({ query, verdict }: Result): boolean {
  return ['reach', 'assertions', 'deadlock'].includes(query.kind) === (verdict === 'YES');
}
