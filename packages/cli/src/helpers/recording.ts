import type { ModelSource } from '@moped/checker';
import type { ModelCopy } from './protocol.js';

/** Reading takes most of the time of a larger model, and each helper would need the memory for it again. */
const MOST_BYTES = 32 * 2 ** 20;

type Chunks = Iterable<Uint8Array>;

/** Keeps what a check reads, for its helpers. A pipe cannot be read again, and a file may have changed. */
export class Recording {
  /** To be read in place of the given one. */
  readonly source: ModelSource;
  private readonly kept = new Map<Chunks, Uint8Array[]>();
  private readonly included = new Map<string, Uint8Array>();
  private bytes = 0;

  constructor(private readonly given: ModelSource) {
    const read = given.includes as (path: string) => Uint8Array | undefined;
    const includes = (path: string) => {
      const content = read(path);
      if (content) this.included.set(path, content);
      return content;
    };
    this.source = { ...this.withContents((chunks) => this.record(chunks)), includes };
  }

  /** Undefined if the model is too large. */
  copy(): ModelCopy | undefined {
    if (this.bytes > MOST_BYTES) return undefined;
    return { ...this.withContents((chunks) => this.kept.get(chunks) ?? []), includes: this.included };
  }

  private withContents(replace: (chunks: Chunks) => Chunks): ModelSource {
    const replaced = <T extends Pick<ModelSource, 'content'>>(file: T) => ({
      ...file,
      content: replace(file.content as Chunks),
    });
    const { initial, final } = this.given;
    return { ...replaced(this.given), initial: initial && replaced(initial), final: final && replaced(final) };
  }

  private *record(chunks: Chunks): Chunks {
    this.kept.set(chunks, []);
    for (const chunk of chunks) {
      this.bytes += chunk.length;
      if (this.bytes > MOST_BYTES) this.kept.clear();
      this.kept.get(chunks)?.push(chunk.slice());
      yield chunk;
    }
  }
}
