import { decodeText, InputError, type Location } from '@moped/checker';
import { inputError, SourceText } from '@moped/system';
import { type Document, isNode, parseDocument } from 'yaml';
import type { Input } from '../../io/input.js';

/** A task in SV-COMP's format. Its paths are as they were written. */
export interface Task {
  readonly inputFiles: readonly string[];
  readonly properties: readonly TaskProperty[];
  readonly language?: string;
  readonly dataModel?: string;
}

export interface TaskProperty {
  readonly file: string;
  /** Whether the property holds, if the task says. */
  readonly holds?: boolean;
  readonly location: Location;
}

/** Other YAML files may have one of these at the top, but hardly two. */
const KEYS = ['format_version', 'input_files', 'properties'];
/** A file without this is not worth parsing. */
export const SIGN_OF_TASK = /input_files|format_version/;
const DATA_MODELS = ['ILP32', 'LP64'];

/** The keys and indices that lead to a value. */
type Path = readonly (string | number)[];

/** Throws InputError if the task is malformed. Other YAML gives nothing, unless it `mustBeTask`. */
export function readTask({ content, name }: Input, mustBeTask: boolean): Task | undefined {
  const file = new TaskFile(new SourceText(name, decodeText(content, name)));
  return mustBeTask || file.isMeantAsTask() ? file.task() : undefined;
}

class TaskFile {
  private readonly document: Document;

  constructor(private readonly source: SourceText) {
    this.document = parseDocument(source.text, { prettyErrors: false, logLevel: 'error' });
  }

  isMeantAsTask(): boolean {
    // A syntax error may hide the keys after it from the parser.
    const has = (key: string) =>
      this.document.has(key) || (this.document.errors.length > 0 && RegExp(`^${key}:`, 'm').test(this.source.text));
    return KEYS.filter(has).length >= 2;
  }

  task(): Task {
    const top = this.content();
    if (!isMapping(top) || !KEYS.some((key) => key in top))
      throw inputError(`${this.source.name} is not an SV-COMP task`, 'a task has input_files and properties');
    const inputFiles = [top.input_files].flat();
    if (inputFiles.length === 0 || !inputFiles.every(isName))
      throw this.mistake(['input_files'], 'input_files must name a file, or list files');
    // The list is null if all its entries are commented out.
    const properties = top.properties === null ? [] : top.properties;
    if (!Array.isArray(properties)) throw this.mistake(['properties'], 'a task must have a list of properties');
    return {
      inputFiles,
      properties: properties.map((entry, index) => this.property(entry, ['properties', index])),
      ...this.options(top.options ?? {}),
    };
  }

  private content(): unknown {
    const invalid = (reason: string, start: number, end: number) =>
      errorAt(this.source.locate({ start, end }), `the task is not valid YAML: ${reason}`);
    const [error] = this.document.errors;
    if (error) throw invalid(error.code === 'MULTIPLE_DOCS' ? 'it has several documents' : error.message, ...error.pos);
    try {
      return this.document.toJS();
    } catch (error) {
      // Thrown for an alias without an anchor, and for aliases that expand without bound.
      throw error instanceof ReferenceError ? invalid(error.message, 0, 0) : error;
    }
  }

  private property(entry: unknown, path: Path): TaskProperty {
    if (!isMapping(entry) || !isName(entry.property_file))
      throw this.mistake(path, 'a property must name its property_file');
    const holds = entry.expected_verdict ?? undefined;
    if (holds !== undefined && typeof holds !== 'boolean')
      throw this.mistake([...path, 'expected_verdict'], 'expected_verdict must be true or false');
    return { file: entry.property_file, holds, location: this.locate([...path, 'property_file']) };
  }

  private options(options: unknown): Pick<Task, 'language' | 'dataModel'> {
    if (!isMapping(options)) throw this.mistake(['options'], 'options must be a mapping, such as data_model: ILP32');
    const { language, data_model: dataModel } = options;
    if (language !== undefined && !isName(language))
      throw this.mistake(['options', 'language'], 'language must be a name, such as C');
    if (dataModel !== undefined && !(isName(dataModel) && DATA_MODELS.includes(dataModel)))
      throw this.mistake(['options', 'data_model'], `data_model must be ${DATA_MODELS.join(' or ')}`);
    return { language, dataModel };
  }

  private mistake(path: Path, message: string): InputError {
    return errorAt(this.locate(path), message);
  }

  /** The value at the path or, if there is none, the nearest one around it. */
  private locate(path: Path): Location {
    const node = this.document.getIn(path, true);
    if (!isNode(node) && path.length > 0) return this.locate(path.slice(0, -1));
    const [start, end] = (isNode(node) && node.range) || [0, 0];
    return this.source.locate({ start, end });
  }
}

function errorAt(location: Location, message: string): InputError {
  return new InputError([{ severity: 'error', message, location }]);
}

function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function isName(value: unknown): value is string {
  return typeof value === 'string' && value !== '';
}
