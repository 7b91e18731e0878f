export type Dom = ReturnType<typeof createDom>;

/** Elements are made only here, and strings enter them only as text. */
export function createDom() {
  function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
    const made = document.createElement(tag);
    if (className) made.className = className;
    made.append(...children);
    return made;
  }

  return {
    element,
    span: (className: string, ...children: (Node | string)[]) => element('span', className, ...children),
    row: (...children: (Node | string)[]) => element('div', 'row', ...children),
    byId: (id: string) => document.getElementById(id) as HTMLElement,
    count: (number: number) => number.toLocaleString('en'),
  };
}
