import { createDom } from '@moped/report';

/** Strings enter the page through these, and so only as text. */
export const dom = createDom();
export const { element, span } = dom;

export const byId = <T extends HTMLElement = HTMLElement>(id: string) => dom.byId(id) as T;

export function button(text: string, onClick: () => void, label = text): HTMLElement {
  const made = element('button', '', text);
  made.ariaLabel = label;
  made.addEventListener('click', onClick);
  return made;
}

export function svg(tag: string, attributes: Record<string, string | number>, ...children: (Node | string)[]) {
  const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}
