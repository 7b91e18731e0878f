import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { pathToFileURL } from 'node:url';
import { type Browser, chromium, type Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, expect } from 'vitest';
import { inRepository, scratchFolder } from '../cli/harness.js';
import { FLAGS, findChromium } from '../viewer/browser.js';

export const MOPED = inRepository('dist/moped.cjs');

/** Starts `moped playground` on a free port. */
export async function serve(): Promise<{ server: ChildProcess; address: string }> {
  const server = spawn(process.execPath, [MOPED, 'playground', '--port', '0'], { stdio: ['ignore', 'pipe', 'ignore'] });
  const [line] = await once(server.stdout, 'data');
  return { server, address: String(line).trim() };
}

/**
 * Gives the enclosing suite the built playground, from the server and from a file, in one tab each.
 * A test fails if its page logs an error, throws, or asks for anything but itself.
 */
export function usePlayground() {
  const executablePath = findChromium();
  const scratch = scratchFolder();
  const problems: string[] = [];
  const addresses = { file: pathToFileURL(scratch.path('playground.html')).href, server: '' };
  const pages = new Map<string, Page>();
  let browser: Browser | undefined;
  let server: ChildProcess | undefined;

  beforeAll(async () => {
    if (!executablePath) return;
    execFileSync(process.execPath, [MOPED, 'playground', '--output', scratch.path('playground.html')]);
    ({ server, address: addresses.server } = await serve());
    browser = await chromium.launch({ executablePath, args: FLAGS });
  }, 60_000);
  beforeEach(({ skip }) => skip(!executablePath, 'no Chromium'));
  afterEach(() => expect(problems.splice(0)).toEqual([]));
  afterAll(async () => {
    server?.kill();
    await browser?.close();
  }, 60_000);

  /** With nothing stored. */
  async function visit(origin: keyof typeof addresses, fragment = '') {
    const context = await (browser as Browser).newContext({ viewport: { width: 1400, height: 860 } });
    const page = await context.newPage();
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    page.on('request', (request) => {
      const url = request.url();
      if (url.split('#')[0] !== addresses[origin] && !url.startsWith('blob:')) problems.push(url);
    });
    await page.goto(addresses[origin] + fragment);
    return page;
  }

  async function pageFrom(origin: keyof typeof addresses) {
    const page = pages.get(origin) ?? (await visit(origin));
    pages.set(origin, page);
    await page.click('#answer-tab');
    return page;
  }

  return { visit, pageFrom, scratch };
}

export async function settled(page: Page) {
  await page.waitForFunction(() => !document.querySelector('[aria-busy="true"]'));
}

/** Follows a link to this model and question. */
export async function follow(page: Page, fields: Record<string, string>) {
  await page.evaluate(
    (fragment) =>
      new Promise((resolve) => {
        addEventListener('hashchange', () => resolve(true), { once: true });
        location.hash = fragment;
      }),
    String(new URLSearchParams(fields)),
  );
}

export async function verdictOn(page: Page) {
  await settled(page);
  const [badge, sentence] = await page.locator('#answer .verdict :is(.badge, h1)').allTextContents();
  return badge ? `${badge}: ${sentence}` : await page.locator('#answer .output').textContent();
}

export async function textOn(page: Page) {
  return (await page.locator('.cm-line').allTextContents()).join('\n');
}

export async function retype(page: Page, text: string) {
  await page.focus('.cm-content');
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText(text);
}
