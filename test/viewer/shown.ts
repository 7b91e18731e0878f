import type { Page } from 'playwright-core';

/** Presses the keys in turn, and returns what the viewer then shows. */
export async function press(page: Page, ...keys: string[]) {
  for (const key of keys) await page.keyboard.press(key);
  return page.evaluate(() => {
    const all = (selector: string) => [...document.querySelectorAll(selector)];
    const cells = (row: Element) => [...row.children].map((cell) => cell.textContent).filter(Boolean);
    const rows = (selector: string) => all(selector).map((row) => cells(row).join(' '));
    const isInView = (row: Element) => {
      const [inner, outer] = [row, row.closest('.list') as Element].map((part) => part.getBoundingClientRect());
      return inner.top >= outer.top && inner.bottom <= outer.bottom;
    };
    const current = (selector: string) => all(selector).filter(isInView).map(cells)[0]?.join(' ');
    return {
      step: Number(document.querySelector('#steps [aria-selected="true"] .number')?.textContent),
      row: current('#steps [aria-selected="true"]'),
      line: current('#source [aria-current]'),
      steps: rows('#steps .row'),
      loop: all('#steps .in-loop .number').map((number) => Number(number.textContent)),
      stack: rows('#stack .row'),
      variables: rows('#variables .row:not(.heading)'),
      changed: rows('#variables .changed'),
      elements: all('*').length,
    };
  });
}
