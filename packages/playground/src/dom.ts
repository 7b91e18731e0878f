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

/** Nothing, if there are no options. */
export function group(label: string, options: readonly HTMLOptionElement[]): HTMLElement[] {
  return options.length > 0 ? [Object.assign(element('optgroup', '', ...options), { label })] : [];
}

/** The entry that a menu shows while nothing is chosen. */
export const prompt = (text: string) => Object.assign(new Option(text, ''), { disabled: true });

/** For the markup of `@moped/report`, in which the user's text is escaped. */
export function fromMarkup(markup: string): Node[] {
  return [...Object.assign(document.createElement('template'), { innerHTML: markup }).content.childNodes];
}
