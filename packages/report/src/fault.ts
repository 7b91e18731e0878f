import type { Result } from '@moped/checker';

/** Whether the verdict says that something can be reached or violated. */
export function isFault({ query, verdict }: Result): boolean {
  return (query.kind === 'reach' || query.kind === 'assertions') === (verdict === 'YES');
}
