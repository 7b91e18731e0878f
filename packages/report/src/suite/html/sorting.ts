/** Runs in the browser. A click on a heading sorts by its column, largest numbers first; another reverses that. */
export function makeSortable(data: { table: string }): void {
  const table = document.getElementById(data.table) as HTMLTableElement;
  const [body] = table.tBodies;
  const rows = [...body.rows];
  const headings = [...table.querySelectorAll('th')];
  const collator = new Intl.Collator('en', { numeric: true });
  for (const heading of headings) {
    heading.addEventListener('click', () => {
      const descends = heading.ariaSort ? heading.ariaSort === 'ascending' : heading.classList.contains('number');
      for (const other of headings) other.ariaSort = null;
      heading.ariaSort = descends ? 'descending' : 'ascending';
      const keyed = rows.map((row) => {
        const { dataset, textContent } = row.cells[heading.cellIndex];
        return { row, value: Number(dataset.value), text: textContent ?? '' };
      });
      keyed.sort((a, b) => (descends ? -1 : 1) * (a.value - b.value || collator.compare(a.text, b.text)));
      body.replaceChildren();
      for (const { row } of keyed) body.append(row);
    });
  }
}
