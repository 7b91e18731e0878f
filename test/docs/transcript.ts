export interface Example {
  readonly line: number;
  readonly command: string;
  readonly shown: string[];
}

/** The `$ ` commands in a page's console blocks, each with the lines shown after it. */
export function examplesIn(markdown: string): Example[] {
  const examples: { line: number; command: string; shown: string[] }[] = [];
  let indentation: number | undefined;
  let current: (typeof examples)[number] | undefined;
  for (const [index, whole] of markdown.split(/\r?\n/).entries()) {
    if (whole.trim().startsWith('```')) {
      indentation = whole.trim() === '```console' ? whole.indexOf('`') : undefined;
      current = undefined;
    } else if (indentation !== undefined) {
      const text = whole.slice(indentation);
      if (current?.command.endsWith('\\')) current.command += `\n${text}`;
      else if (text.startsWith('$ ')) {
        current = { line: index + 1, command: text.slice(2), shown: [] };
        examples.push(current);
      } else current?.shown.push(text);
    }
  }
  return examples;
}

/** A line `…` or `...` stands for any lines, and `…` within a line for any text. Trailing space does not count. */
export function shows(shown: readonly string[], output: string): boolean {
  const literal = (text: string) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replaceAll('…', '.*');
  const pattern = linesOf(shown.join('\n')).map((line) =>
    /^\s*(…|\.\.\.)\n$/.test(line) ? '(?:.*\n)*?' : literal(line),
  );
  return new RegExp(`^${pattern.join('')}$`).test(linesOf(output).join(''));
}

function linesOf(text: string): string[] {
  return text
    .trimEnd()
    .split('\n')
    .map((line) => `${line.trimEnd()}\n`);
}
