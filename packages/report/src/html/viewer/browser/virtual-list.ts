export interface List {
  /** Draws `count` rows afresh, after scrolling the one at `focus` into view; -1 leaves the list where it is. */
  show(count: number, focus: number): void;
}

/** A list of rows of one height, of which only those in view exist. */
export function createList(
  viewport: HTMLElement,
  renderRow: (index: number) => HTMLElement,
  onClick?: (index: number, target: Element) => void,
): List {
  // Browsers limit an element's height. Past this one, a pixel of scrolling passes more than a pixel of rows.
  const MAX_HEIGHT = 8_000_000;
  const SPARE_ROWS = 8;
  const CONTEXT_ROWS = 2;
  const extent = viewport.appendChild(document.createElement('div'));
  const rows = extent.appendChild(document.createElement('div'));
  extent.className = 'extent';
  rows.className = 'rows';
  const rowHeight = Number.parseFloat(getComputedStyle(viewport).lineHeight);
  const isListbox = viewport.role === 'listbox';
  let count = 0;
  let drawn = { first: 0, end: 0 };
  let focused = -1;

  function scale(): number {
    if (count * rowHeight <= MAX_HEIGHT) return 1;
    // One row to spare, so that rounding cannot put the last one out of reach.
    return ((count + 1) * rowHeight - viewport.clientHeight) / (MAX_HEIGHT - viewport.clientHeight);
  }

  function createRow(index: number): HTMLElement {
    const row = renderRow(index);
    row.id = `${viewport.id}-${index}`;
    row.role = isListbox ? 'option' : 'listitem';
    row.ariaPosInSet = String(index + 1);
    row.ariaSetSize = String(count);
    if (row.ariaSelected === 'true') viewport.setAttribute('aria-activedescendant', row.id);
    if (onClick) row.addEventListener('click', ({ target }) => onClick(index, target as Element));
    return row;
  }

  function draw(afresh: boolean): void {
    const { scrollTop, clientHeight } = viewport;
    const offset = scrollTop * scale();
    const first = Math.max(0, Math.floor(offset / rowHeight) - SPARE_ROWS);
    const end = Math.min(count, Math.ceil((offset + clientHeight) / rowHeight) + SPARE_ROWS);
    rows.style.top = `${Math.round(scrollTop - offset + first * rowHeight)}px`;
    if (!afresh && first === drawn.first && end === drawn.end) return;
    drawn = { first, end };
    viewport.removeAttribute('aria-activedescendant');
    rows.replaceChildren(...Array.from({ length: end - first }, (_, index) => createRow(first + index)));
  }

  /** Scrolls a little for a row near the edge, and centres one that is further off. */
  function scrollTo(index: number): void {
    const room = viewport.clientHeight - rowHeight;
    const context = Math.min(CONTEXT_ROWS * rowHeight, room / 2);
    const now = index * rowHeight - viewport.scrollTop * scale();
    const isFar = now < -rowHeight || now > room + rowHeight;
    const wanted = isFar ? room / 2 : Math.max(context, Math.min(now, room - context));
    if (wanted !== now) viewport.scrollTop = (index * rowHeight - wanted) / scale();
  }

  viewport.addEventListener('scroll', () => draw(false));
  new ResizeObserver(() => {
    if (focused >= 0) scrollTo(focused);
    draw(false);
  }).observe(viewport);

  return {
    show(newCount, focus) {
      [count, focused] = [newCount, focus];
      extent.style.height = `${Math.min(count * rowHeight, MAX_HEIGHT)}px`;
      if (focus >= 0) scrollTo(focus);
      draw(true);
    },
  };
}
