import { decode, encode, type Workspace } from '../workspace.js';

/** Firefox opens no address of more than 1 MB, and Chromium none of more than 2 MB. */
const LONGEST_LINK = 1_000_000;

export const address = () => location.href.split('#')[0];

/** Undefined if it would be too long to open. It has a first and a last field, so that a part can be told from the whole. */
export function linkTo(workspace: Workspace): string | undefined {
  const link = `${address()}#from=here&${encode(workspace)}&to=here`;
  return link.length > LONGEST_LINK ? undefined : link;
}

/** What a link's fragment holds, and what is wrong with it. */
export function readLink(fragment: string): { workspace?: Workspace; problem?: string } {
  const fields = new URLSearchParams(fragment);
  const workspace = decode(fragment);
  if (fields.has('from') && !fields.has('to'))
    return { problem: 'The link was cut short, so it is not opened. Ask for the whole link, or for the file.' };
  if (!workspace) return { problem: 'The link holds no model.' };
  // Links without those fields have always had the question after the model.
  const endsInModel = [...fields.keys()].join() === 'name,model';
  return {
    workspace,
    ...(endsInModel && { problem: 'The link ends within the model, so it may have been cut short.' }),
  };
}

/** Words to follow "Copied.", if others cannot open links to this page. */
export function reachOfLinks(): string {
  const isLocal = location.protocol === 'file:' || ['127.0.0.1', 'localhost'].includes(location.hostname);
  return isLocal ? ' This page is on your computer, so the link works only here. To others, send the saved file.' : '';
}
