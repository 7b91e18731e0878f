import { TRUE } from '@moped/system';
import type { DeadCodeReport } from '../api/findings.js';
import type { ModelSource, Options } from '../api/request.js';
import { assumptionsOf } from '../caveats/assumptions.js';
import { Inquiry } from '../inquiry.js';
import { requireNoGap } from './gaps.js';
import { outlineOf, probe } from './probes.js';

/** Finds the statements of a program that no run reaches, and the tests that go one way only. Throws as `check` does. */
export function deadCode(source: string | ModelSource, options: Options = {}): DeadCodeReport {
  return Inquiry.run(source, options, survey, { hasOwnStart: options.from === undefined, takesThreads: true });
}

function survey(inquiry: Inquiry): DeadCodeReport {
  const outline = outlineOf(inquiry, 'statements');
  const statements = outline.statements().map((statement) => ({ ...statement, condition: TRUE }));
  const tests = outline.tests().map(({ symbol, canBeTrue, canBeFalse, ...place }) => ({
    place,
    ways: [canBeTrue, canBeFalse].map((condition) => ({ symbol, condition })),
  }));
  const { met, boundsMet } = probe(inquiry, [...statements, ...tests.flatMap(({ ways }) => ways)]);

  requireNoGap(inquiry);
  for (const { message, location, hint } of assumptionsOf(inquiry.model))
    inquiry.diagnostics.warning(message, location, hint);

  const unreached: DeadCodeReport['unreached'][number][] = [];
  for (const [at, statement] of statements.entries()) {
    if (met.has(statement)) continue;
    const { procedure, file, line, column, lastLine } = statement;
    const goesOn =
      at > 0 &&
      !met.has(statements[at - 1]) &&
      statements[at - 1].procedure === procedure &&
      statements[at - 1].file === file;
    const stretch = (goesOn && unreached.pop()) || {
      procedure,
      ...(inquiry.model.files && { file }),
      line,
      column,
      lastLine,
      statements: 0,
    };
    unreached.push({
      ...stretch,
      line: Math.min(stretch.line, line),
      lastLine: Math.max(stretch.lastLine, lastLine),
      statements: stretch.statements + 1,
    });
  }
  const conditions = tests.flatMap(({ place, ways: [passing, failing] }) =>
    met.has(passing) === met.has(failing) ? [] : { ...place, always: met.has(passing) },
  );
  const { model, diagnostics } = inquiry;
  return {
    unreached,
    conditions,
    ...(boundsMet.length > 0 && { boundsMet }),
    model: { name: model.name },
    notes: diagnostics.items,
    statistics: inquiry.statistics(),
  };
}
