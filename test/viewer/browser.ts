import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Browser, chromium, type Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, expect } from 'vitest';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
export const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
];

export function findChromium() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return process.env.CHROMIUM || NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/**
 * Gives the enclosing suite a browser, or skips its tests. Returns a function that opens a page from a file.
 * A test fails if its page logs an error, throws, or asks for anything beyond that file.
 */
export function useBrowser() {
  const executablePath = findChromium();
  const problems: string[] = [];
  let browser: Browser | undefined;
  let folder: string;
  let page: Page;
  let opened = 0;

  beforeAll(async () => {
    if (!executablePath) {
      process.stderr.write('Skipping the browser tests: put chromium on PATH, or set CHROMIUM to its path.\n');
      return;
    }
    folder = mkdtempSync(join(tmpdir(), 'moped-viewer-'));
    browser = await chromium.launch({ executablePath, args: FLAGS });
    page = await browser.newPage({ viewport: { width: 1280, height: 800 }, offline: true });
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    page.on('request', (request) => request.isNavigationRequest() || problems.push(request.url()));
  }, 60_000);
  beforeEach(({ skip }) => skip(!executablePath, 'no Chromium'));
  afterEach(() => expect(problems.splice(0)).toEqual([]));
  afterAll(async () => {
    await browser?.close();
    if (folder) rmSync(folder, { recursive: true });
  }, 60_000);

  return async (html: Iterable<string>) => {
    const file = join(folder, `${opened++}.html`);
    writeFileSync(file, [...html].join(''));
    await page.goto(pathToFileURL(file).href);
    return page;
  };
}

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
