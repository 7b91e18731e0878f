import { decodeText } from '@moped/checker';
import { failureOf } from '@moped/cli/portable';
import { BLANK, type Workspace } from '../workspace.js';

const SAVED_FORM = 'UTF-8 with LF line ends';

/** A name that a browser saves as it is. */
export function fileNameOf(typed: string): string {
  return typed.replace(/^[\s.]+|[\s.]+$/g, '').replace(/[\\/:*?"<>|%~\p{C}]/gu, '_') || BLANK.name;
}

/** The file's text as the editor holds it, with a remark if saving would give other bytes; or why it cannot be read. */
export async function readFile(file: File): Promise<{ text?: string; remark?: string }> {
  try {
    const bytes = new Uint8Array(await file.arrayBuffer());
    const text = decodeText(bytes, file.name).replace(/\r\n?/g, '\n');
    const saved = new TextEncoder().encode(text);
    if (saved.length === bytes.length && saved.every((byte, at) => byte === bytes[at])) return { text };
    return {
      text,
      remark: `${file.name} has other line ends, another encoding or a byte-order mark. Save writes plain ${SAVED_FORM}.`,
    };
  } catch (error) {
    return {
      remark: error instanceof DOMException ? `cannot read ${file.name}` : failureOf(error).diagnostics[0].message,
    };
  }
}

/** Hands the model to the browser's downloads. Returns what to tell the user. */
export function saveFile({ name, model }: Workspace): string {
  const href = URL.createObjectURL(new Blob([model], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  URL.revokeObjectURL(href);
  return `Saving ${name}, in ${SAVED_FORM}.`;
}

/** Files that are dropped anywhere on the page, before the editor can take them for text to insert. */
export function onDroppedFiles(open: (files: File[]) => void): void {
  for (const type of ['dragover', 'drop'] as const) {
    const listener = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      event.stopPropagation();
      if (type === 'drop') open([...event.dataTransfer.files]);
    };
    addEventListener(type, listener, { capture: true });
  }
}
