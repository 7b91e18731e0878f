import type { Listing } from '../listing.js';
import type { Expression, Procedure, Simple, Statement } from './tree.js';

/** Where a frame can stand: before a simple statement, a test, or the `end` of its procedure. */
export interface Place {
  readonly name: string;
  readonly line: number;
  readonly procedure: Procedure;
  readonly labels: readonly string[];
  readonly action: Simple | { readonly kind: 'test'; readonly condition: Expression };
  next?: Place;
  /** Where a test goes when it fails. */
  readonly otherwise?: Place;
  /** The call that a started thread runs. Nothing comes next: the thread ends as the call returns. */
  child?: Place;
}

/** The places of a procedure, in the order of the text: the first is its entry. */
export function placesOf(procedure: Procedure, listing: Listing): Place[] {
  const places: Place[] = [];

  function add(part: object, fields: Partial<Place>): Place {
    const line = listing.lineOf(part);
    places.push({ name: `${procedure.name}:${line}`, line, procedure, ...fields });
    return places.at(-1);
  }

  function enter(next: Place, statement: Statement): Place {
    if (!('branches' in statement)) {
      const place = add(statement, { labels: statement.labels, action: statement, next });
      if (statement.kind === 'start_thread')
        place.child = add(statement, { name: `${place.name} started`, labels: [], action: statement.call });
      return place;
    }
    const last = statement.kind === 'if' ? enterAll(statement.otherwise ?? [], next) : next;
    return statement.branches.reduceRight((otherwise, branch, index) => {
      const labels = index === 0 ? statement.labels : [];
      const test = add(branch, { labels, action: { kind: 'test', condition: branch.condition }, otherwise });
      test.next = enterAll(branch.body, statement.kind === 'while' ? test : next);
      return test;
    }, last);
  }

  function enterAll(body: readonly Statement[], next: Place): Place {
    return body.reduceRight(enter, next);
  }

  enterAll(procedure.body, add(procedure, { labels: [], action: { kind: 'return', values: [] } }));
  return places.sort((a, b) => a.line - b.line);
}
