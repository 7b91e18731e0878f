import { type Diagnostics, InputError, SourceText, tick } from '@moped/system';
import { type Content, emptyFile, textChunks } from '../../text/decode.js';
import { SourceDecoder } from '../../text/source-decoder.js';
import type { HeaderName } from './header-name.js';
import { Mistake } from './messages.js';
import { directoryOf, isAbsolute, joinPaths, normalised } from './paths.js';

/** For a `SourceDecoder`. Literals match too, to pass over a `//` in them. The bound spares the matcher's stack. */
export const C_COMMENTS = /(\/\/.*|\/\*[\s\S]*?(?:\*\/|$))|"[^"\\\r\n]*(?:\\.[^"\\\r\n]*){0,9999}"?|'\\?.'/g;

export interface IncludeSetup {
  readonly diagnostics: Diagnostics;
  readonly includePaths: readonly string[];
  /** Undefined if there is no such file. An `InputError` that it throws is reported at the `#include`. */
  readFile(path: string): Content | undefined;
  /** Our own standard headers by name, such as `stdio.h`. Their file name in places is `<stdio.h>`. */
  readonly headers: ReadonlyMap<string, string>;
}

/** A file, with what is known of it from earlier readings. */
export interface SourceFile {
  readonly source: SourceText;
  readonly isOurs: boolean;
  /** It has `#pragma once`. */
  isOnce: boolean;
  /** All of it stands in an `#ifndef` of this macro. */
  guard: string | undefined;
}

export interface Found {
  readonly file: SourceFile;
  /** The first of the include paths that an `#include_next` in it searches. Undefined if it was not searched for. */
  readonly nextPath: number | undefined;
}

/** Finds the files that `#include` names, and reads each once. */
export class Includes {
  private readonly byPath = new Map<string, SourceFile | undefined>();
  private readonly ours = new Map<string, SourceFile>();

  constructor(private readonly setup: IncludeSetup) {}

  /** A file that the caller has read. */
  given(source: SourceText, isOurs: boolean): Found {
    const file = newFile(source, isOurs);
    if (!isOurs) this.byPath.set(normalised(source.name), file);
    return { file, nextPath: undefined };
  }

  /** Throws a `Mistake` if the file is there but cannot be read. */
  find(header: HeaderName, from: Found, isNext: boolean): Found | undefined {
    const { includePaths } = this.setup;
    const { name, isAngled } = header;
    const first = isNext ? from.nextPath : undefined;
    if (isAbsolute(name) || (!isAngled && first === undefined && !from.file.isOurs)) {
      const file = this.read(joinPaths(directoryOf(from.file.source.name), name), header);
      if (file || isAbsolute(name)) return file && { file, nextPath: 0 };
    }
    for (let at = first ?? 0; at < includePaths.length; at++) {
      tick();
      const file = this.read(joinPaths(includePaths[at], name), header);
      if (file) return { file, nextPath: at + 1 };
    }
    const file = (first ?? 0) <= includePaths.length ? this.ourHeader(normalised(name)) : undefined;
    return file && { file, nextPath: includePaths.length + 1 };
  }

  missing({ name, isAngled, at }: HeaderName): Mistake {
    const ours = isAngled ? [...this.setup.headers.keys()].sort() : [];
    const hint = ours.length > 0 ? `the built-in headers are ${ours.join(', ')}; for another, ` : '';
    const message = `cannot find ${isAngled ? `<${name}>` : `"${name}"`}`;
    return new Mistake(at, message, `${hint}name its directory with -I`);
  }

  private ourHeader(name: string): SourceFile | undefined {
    const text = this.setup.headers.get(name);
    if (text !== undefined && !this.ours.has(name))
      this.ours.set(name, newFile(new SourceText(`<${name}>`, text), true));
    return this.ours.get(name);
  }

  private read(path: string, { at }: HeaderName): SourceFile | undefined {
    if (this.byPath.has(path)) return this.byPath.get(path);
    try {
      const content = this.setup.readFile(path);
      const decoder = new SourceDecoder(path, this.setup.diagnostics, C_COMMENTS);
      this.byPath.set(
        path,
        content === undefined ? undefined : newFile(decoder.read(textChunks(content, path)), false),
      );
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const [{ message, hint }] = error.diagnostics;
      // Unlike a model, a header may be empty.
      if (message !== emptyFile(path).message) throw new Mistake(at, message, hint);
      this.byPath.set(path, newFile(new SourceText(path, ''), false));
    }
    return this.byPath.get(path);
  }
}

function newFile(source: SourceText, isOurs: boolean): SourceFile {
  return { source, isOurs, isOnce: false, guard: undefined };
}
