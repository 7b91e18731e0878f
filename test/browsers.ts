import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Browser, type BrowserContext, chromium, firefox, type Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, expect } from 'vitest';
import { SCALE } from './scale.js';

const OFFLINE = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];

const KINDS = {
  chromium: {
    names: ['chromium', 'chromium-browser', 'google-chrome'],
    launch: (executablePath) => chromium.launch({ executablePath, args: OFFLINE }),
  },
  // This channel drives an ordinary Firefox. From 1.65 on, Playwright sends it a command that the ESR does not know.
  firefox: {
    names: ['firefox-esr', 'firefox'],
    launch: (executablePath) => firefox.launch({ executablePath, channel: 'moz-firefox' }),
  },
};

/** `npm test` takes only the first. */
export const BROWSERS = SCALE >= 1 ? ['chromium', 'firefox'] : ['chromium'];

function pathOf(kind) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const candidates = KINDS[kind].names.flatMap((name) => folders.map((folder) => join(folder, name)));
  return process.env[kind.toUpperCase()] || candidates.find(existsSync);
}

/**
 * Gives the enclosing suite a browser, or skips its tests. Returns a function that makes a profile with nothing stored.
 * A test fails if a page logs an error, throws, or asks for anything but itself.
 */
export function useProfiles(kind = 'chromium') {
  const path = pathOf(kind);
  const problems: string[] = [];
  let browser: Promise<Browser> | undefined;

  beforeAll(() => {
    if (!path) process.stderr.write(`Skipping tests: put ${kind} on PATH, or set ${kind.toUpperCase()} to its path.\n`);
  });
  beforeEach(({ skip }) => skip(!path, `no ${kind}`));
  afterEach(() => expect(problems.splice(0)).toEqual([]));
  afterAll(async () => (await browser)?.close(), 60_000);

  function watch(page: Page) {
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    page.on('request', (request) => {
      if (!request.isNavigationRequest() && !/^(blob|data):/.test(request.url())) problems.push(request.url());
    });
  }

  return async (viewport = { width: 1366, height: 650 }): Promise<BrowserContext> => {
    browser ??= KINDS[kind].launch(path);
    const context = await (await browser).newContext({ viewport });
    return context.on('page', watch);
  };
}

/** As `useProfiles`, but returns a function that opens a page from a file. */
export function useBrowser(kind = 'chromium') {
  const newProfile = useProfiles(kind);
  const folder = mkdtempSync(join(tmpdir(), 'moped-pages-'));
  let page: Page;
  let opened = 0;
  afterAll(() => rmSync(folder, { recursive: true }));

  return async (html: Iterable<string>) => {
    const file = join(folder, `${opened++}.html`);
    writeFileSync(file, [...html].join(''));
    page ??= await (await newProfile()).newPage();
    await page.goto(pathToFileURL(file).href);
    return page;
  };
}

/** Is the element wholly within the window, and within everything around it that scrolls or clips? */
export function isInView(page: Page, selector: string) {
  return page
    .locator(selector)
    .first()
    .evaluate((element) => {
      const inner = element.getBoundingClientRect();
      const frames = [new DOMRect(0, 0, innerWidth, innerHeight)];
      for (let outer = element.parentElement; outer; outer = outer.parentElement)
        if (getComputedStyle(outer).overflow !== 'visible' && outer.clientHeight > 0)
          frames.push(outer.getBoundingClientRect());
      const holds = ({ top, bottom, left, right }) =>
        inner.top > top - 1 && inner.bottom < bottom + 1 && inner.left > left - 1 && inner.right < right + 1;
      return inner.height > 0 && frames.every(holds);
    });
}
