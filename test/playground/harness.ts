import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { BrowserContext, Page } from 'playwright-core';
import { afterEach, test } from 'vitest';
import { useProfiles } from '../browsers.js';
import { inRepository } from '../cli/harness.js';
import { SCALE } from '../scale.js';

export const MOPED = inRepository('dist/moped.cjs');
export const FILE = pathToFileURL(inRepository('dist/playground.html')).href;
export const PROGRAM = 'decl g;\nvoid main() begin\n  g := T;\n  if (!g) then\n    E: skip;\n  fi\nend';

/** Playwright does not hear of Firefox's downloads. */
export const downloading = (browser) => test.runIf(SCALE >= 1 && browser !== 'firefox');

export const example = (name) => ({ name, model: readFileSync(inRepository(`examples/${name}`), 'utf8') });

/** Starts `moped playground` on a free port. */
export async function serve(): Promise<{ server: ChildProcess; address: string }> {
  const server = spawn(process.execPath, [MOPED, 'playground', '--port', '0'], { stdio: ['ignore', 'pipe', 'ignore'] });
  const [line] = await once(server.stdout, 'data');
  return { server, address: String(line).trim() };
}

/** Returns a function that opens the built playground with nothing stored, by a link to these fields if there are any. */
export function usePlayground(browser) {
  const newProfile = useProfiles(browser);
  const profiles: BrowserContext[] = [];
  afterEach(() => Promise.all(profiles.splice(0).map((profile) => profile.close())));

  return async (fields = {}, { address = FILE, viewport = undefined, before = undefined } = {}) => {
    const profile = await newProfile(viewport);
    profiles.push(profile);
    if (before) await profile.addInitScript(before);
    const fragment = String(new URLSearchParams({ ...('model' in fields && { kind: 'reach' }), ...fields }));
    return newTab(profile, fragment ? `${address}#${fragment}` : address);
  };
}

export async function newTab(profile: BrowserContext, address: string) {
  const page = await profile.newPage();
  await page.goto(address);
  return page;
}

/** Waits for the selected tab or, with `#editor`, for the marks. */
export async function settled(page: Page, part = '[role="tabpanel"]') {
  await page.waitForFunction((selector) => !document.querySelector(`${selector}[aria-busy="true"]`), part);
}

export async function verdictOn(page: Page) {
  await settled(page);
  const [badge, sentence] = await page.locator('#answer .verdict :is(.badge, h1)').allTextContents();
  return badge ? `${badge}: ${sentence}` : await page.locator('#answer .output').textContent();
}

export async function textOn(page: Page) {
  return (await page.locator('.cm-line').allTextContents()).join('\n');
}

/** Each marked line with its status. */
export async function marksOn(page: Page) {
  await settled(page, '#editor');
  return page.$$eval('[data-status]', (lines) =>
    lines.map((line) => `${line.textContent?.trim()} ${line.dataset.status}`),
  );
}

/** Pastes over the whole text. */
export async function retype(page: Page, text: string) {
  await page.bringToFront();
  await page.focus('.cm-content');
  await page.keyboard.press('ControlOrMeta+a');
  await page.locator('.cm-content').evaluate((editor, text) => {
    const paste = new Event('paste', { bubbles: true, cancelable: true });
    editor.dispatchEvent(Object.assign(paste, { clipboardData: { getData: () => text } }));
  }, text);
}

export async function choose(page: Page, tab: string, choices = {}) {
  await page.click(`#${tab}-tab`);
  for (const [menu, value] of Object.entries(choices)) await page.selectOption(`#${menu}`, value);
  await settled(page);
}

/** Runs the command line that is on show. */
export async function outputOfCommand(page: Page, cwd = inRepository('examples')) {
  const script = `moped() { "$NODE" "$MOPED" "$@"; }; ${await page.textContent('#command')}`;
  const env = { ...process.env, NODE: process.execPath, MOPED };
  return execFileSync('bash', ['-c', script], { cwd, env, encoding: 'utf8', stdio: 'pipe' });
}
