import { type Stats, statSync } from 'node:fs';
import type { Diagnostic } from '@moped/checker';
import {
  type Comparison,
  renderSuiteCsv,
  renderSuiteHtml,
  renderSuiteJson,
  renderSuiteJunit,
  renderSuiteSarif,
  type SuiteReport,
} from '@moped/report';
import { inputError } from '@moped/system';
import { uriOf } from '../commands/check/documents.js';
import { failureOf } from '../failure.js';
import { unlessClosed } from '../io/host.js';
import { isStandardOutput, OutputFile } from '../io/output-file.js';
import { VERSION } from '../version.js';
import { FORMATS, type Format, type SuiteFlags } from './options.js';

type Renderer = (report: SuiteReport, options: { comparison?: Comparison; colour?: boolean }) => Iterable<string>;

const RENDERERS: Record<Format, Renderer> = {
  json: renderSuiteJson,
  junit: renderSuiteJunit,
  csv: renderSuiteCsv,
  html: renderSuiteHtml,
  sarif: (report) => [renderSuiteSarif(report, { toolVersion: VERSION, uriOf })],
};

/** The reports that the flags ask for. Made before the run, to refuse bad destinations early. */
export class ReportFiles {
  /** The report that takes the table's place on standard output, if any. */
  readonly printed: Renderer | undefined;
  private readonly files = new Map<Renderer, OutputFile>();

  constructor(flags: SuiteFlags, inputs: readonly string[]) {
    let protectedFiles: Stats[] | undefined;
    for (const format of FORMATS) {
      const path = flags[format];
      if (path === undefined) continue;
      if (isStandardOutput(path)) {
        if (this.printed) throw inputError('two outputs go to standard output');
        this.printed = RENDERERS[format];
      } else {
        protectedFiles ??= inputs.flatMap(statIfThere);
        this.files.set(RENDERERS[format], OutputFile.beside(this.files.values(), path, protectedFiles));
      }
    }
  }

  /** Gives what went wrong: a file that cannot be written does not cost the others. */
  write(report: SuiteReport, comparison: Comparison | undefined): Diagnostic[] {
    return [...this.files].flatMap(([render, file]) => {
      try {
        unlessClosed(() => file.write(render(report, { comparison })));
        return [];
      } catch (error) {
        return failureOf(error).diagnostics;
      }
    });
  }
}

function statIfThere(path: string): Stats[] {
  try {
    return [statSync(path)];
  } catch {
    // The case that needs the file reports this.
    return [];
  }
}
