import { readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { BROWSERS } from '../browsers.js';
import { scratchFolder, TWO_RULES } from '../cli/harness.js';
import {
  downloading,
  example,
  FILE,
  newTab,
  PROGRAM,
  retype,
  serve,
  textOn,
  usePlayground,
  verdictOn,
} from './harness.js';

const scratch = scratchFolder();
const ownModels = (page) => page.locator('#models [label="Your models"] option').allTextContents();
const told = (page, text) => page.locator('#notice', { hasText: text }).waitFor();

async function linkOf(page) {
  await page.click('#share');
  return page.inputValue('#link');
}

async function discard(page) {
  await page.bringToFront();
  page.once('dialog', (dialog) => dialog.accept());
  await page.click('#discard');
  await page.locator('.cm-line', { hasText: 'visit' }).first().waitFor();
}

/** Opens a file as a user does who drags it onto the editor. */
function drop(page, name, text) {
  return page.locator('.cm-content').evaluate(
    (editor, [name, text]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], name));
      const { x: clientX, y: clientY } = editor.getBoundingClientRect();
      editor.dispatchEvent(new DragEvent('drop', { dataTransfer, clientX, clientY, bubbles: true, cancelable: true }));
    },
    [name, text],
  );
}

describe.each(BROWSERS)('in %s', (browser) => {
  const visit = usePlayground(browser);

  async function visitServer(fields, before = undefined) {
    const { server, address } = await serve();
    onTestFinished(() => void server.kill());
    return visit(fields, { address, before });
  }

  describe('tabs', () => {
    const MINE = { name: 'mine.bp', model: '// first' };
    /** A tab that the browser has put to sleep hears nothing of the others. */
    const asleep = () => addEventListener('storage', (event) => event.stopImmediatePropagation());
    const change = (page) => retype(page, '// second');

    test('do not overwrite each other', async () => {
      const first = await visitServer(MINE);
      const second = await newTab(first.context(), first.url());
      await change(second);
      await told(first, 'This tab keeps its own copy');
      expect(await textOn(await newTab(first.context(), first.url()))).toBe('// second');
      await second.selectOption('#models', { index: 2 });
      expect(await textOn(second)).toBe('// first');
    });

    test.each([
      ['its link', 'changes', linkOf, change],
      ['its link', 'discards', linkOf, discard],
      ['the plain address', 'changes', (page) => page.url(), change],
      ['the plain address', 'discards', (page) => page.url(), discard],
    ])('one keeps its text over a reload when another opens %s and %s it', async (_way, _deed, addressOf, act) => {
      const first = await visitServer(MINE, asleep);
      const second = await newTab(first.context(), await addressOf(first));
      expect(await textOn(second)).toBe('// first');

      await act(second);
      await first.reload();
      expect(await textOn(first)).toBe('// first');
    });

    test('a draft that another has discarded is said to be', async () => {
      const first = await visitServer(MINE, asleep);
      const second = await newTab(first.context(), first.url());
      await first.bringToFront();
      await first.selectOption('#models', 'lock.pds');

      await discard(second);
      await first.waitForFunction(() => !Object.keys(localStorage).some((key) => key.includes('draft')));
      const before = await textOn(first);
      await first.selectOption('#models', { index: 1 });
      await told(first, 'discarded in another tab');
      expect([await textOn(first), await ownModels(first)]).toEqual([before, []]);
    });
  });

  describe('drafts', () => {
    test('keep what can be undone while another model is open', async () => {
      const page = await visit({ name: 'mine.bp', model: '// first' });
      await retype(page, '// second');
      await page.selectOption('#models', 'lock.pds');
      await page.selectOption('#models', { index: 1 });
      await page.focus('.cm-content');
      await page.keyboard.press('ControlOrMeta+z');
      expect(await textOn(page)).toBe('// first');
    });

    test('can be told apart', async () => {
      const page = await visit();
      for (const target of ['lock:entry', 'unlock:entry']) {
        await page.selectOption('#models', 'lock-error.bp');
        await page.fill('#query', target);
      }
      for (const text of ['// a', '// b']) {
        await page.click('#new');
        await page.keyboard.type(text);
      }
      const entries = await ownModels(page);
      expect(entries.map((entry) => entry.replace(/ \(.*\)/, ''))).toEqual([
        'lock-error.bp: lock:entry',
        'lock-error.bp: unlock:entry',
        'untitled.c: Can an assertion fail?',
        'untitled-2.c: Can an assertion fail?',
      ]);
    });

    test('a typed question can be had back after choosing another', async () => {
      const page = await visit({ ...example('lock-error.bp'), kind: 'ltl', query: '<>unlock:entry' });
      await page.selectOption('#suggestions', '0');
      await page.reload();
      expect(await page.inputValue('#query')).toBe('error:E');
      await page.selectOption('#suggestions', { label: '<>unlock:entry' });
      expect(await verdictOn(page)).toBe('NO: A run violates <>unlock:entry');
    });

    test('those of the first release open', async () => {
      const before = () => {
        if (location.protocol !== 'file:') return;
        localStorage.setItem(
          'moped:draft:1-a',
          'name=model&model=%2F%2F+old&kind=ltl&query=%3C%3EE&automaton=&options=-s0',
        );
        sessionStorage.setItem('moped:latest', 'moped:draft:1-a');
      };
      const page = await visit({}, { before });
      const fields = await Promise.all(['name', 'kind', 'query', 'options'].map((id) => page.inputValue(`#${id}`)));
      expect([await textOn(page), ...fields]).toEqual(['// old', 'model', 'ltl', '<>E', '-s0']);
    });

    test('the warning that they are not kept stays', async () => {
      const before = () => {
        Storage.prototype.setItem = () => {
          throw new DOMException('refused', 'SecurityError');
        };
      };
      const page = await visit({ model: PROGRAM }, { before });
      await page.click('#share');
      await told(page, 'link');
      expect(await page.isVisible('#volatile')).toBe(true);
    });
  });

  describe('a link', () => {
    test('restores the state, and neither it nor a reload loses text', async () => {
      const text = `${PROGRAM} // ü & 100% #+`;
      const page = await visit({
        name: 'mine.bp',
        model: text,
        kind: 'ltl',
        query: '<>E',
        options: '--finite-runs stutter',
      });
      const link = await linkOf(page);
      await told(page, 'works only here');
      await retype(page, '// not saved');
      await page.evaluate((link) => location.assign(link), link);
      await page.locator('.cm-line', { hasText: '100%' }).waitFor();
      await page.reload();
      expect([await verdictOn(page), await textOn(page)]).toEqual(['NO: A run violates <>E', text]);
      await page.selectOption('#models', { index: 1 });
      expect(await textOn(page)).toBe('// not saved');
    });

    test('that is cut short or broken is said to be', async () => {
      const page = await visit({ name: 'mine.bp', model: PROGRAM, query: 'E', options: '-s1' });
      const link = await linkOf(page);
      const other = await visit();
      for (const [address, message] of [
        [link.slice(0, link.indexOf('&to') - 1), 'was cut short'],
        [`${FILE}#%%`, 'holds no model'],
        [link.slice(0, link.indexOf('begin')), 'was cut short'],
      ]) {
        await other.evaluate((address) => location.assign(address), address);
        await told(other, message);
        expect(await other.inputValue('#name')).toBe('lock-error.bp');
      }
      await other.evaluate((address) => location.assign(address), `${FILE}#name=old.bp&model=decl`);
      await told(other, 'may have been cut short');
    });

    test('is refused if it would not open, and opens if it is just short enough', async () => {
      const page = await visit();
      const modelOf = (lines) => `${'// comment\n'.repeat(lines)}${PROGRAM}`;
      await drop(page, 'long.bp', modelOf(60_000));
      await page.locator('#answer .facts', { hasText: 'long.bp' }).waitFor();
      await page.click('#share');
      await told(page, 'too long for a link');
      await drop(page, 'shorter.bp', modelOf(58_000));
      await page.locator('#answer .facts', { hasText: 'shorter.bp' }).waitFor();
      const other = await newTab(page.context(), await linkOf(page));
      await other.locator('#answer .facts', { hasText: 'shorter.bp' }).waitFor();
    });
  });

  describe('a file', () => {
    const TEXT = `# moped: -r p:a => YES\n${TWO_RULES}`;

    test('that is dropped on the editor opens beside the model', async () => {
      const page = await visit({ name: 'mine.bp', model: PROGRAM, query: 'E' });
      await drop(page, 'two.pds', TEXT);
      await page.locator('#answer .facts', { hasText: 'two.pds' }).waitFor();
      expect([await verdictOn(page), await textOn(page)]).toEqual(['YES: p:a is reachable', TEXT]);
      expect(await page.textContent('#notice')).toBe('');
      await page.selectOption('#models', { index: 1 });
      expect(await textOn(page)).toBe(PROGRAM);
    });

    downloading(browser).each([
      ['CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
      ['a byte-order mark', Buffer.from(`\ufeff${TEXT}`)],
      ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
    ])('with %s is said to be saved otherwise', async (_form, bytes) => {
      const page = await visit();
      await page.setInputFiles('#file', scratch.write('two.pds', bytes));
      await told(page, 'two.pds has other line ends, another encoding or a byte-order mark');
      const [download] = await Promise.all([page.waitForEvent('download'), page.click('#save')]);
      expect(readFileSync(await download.path(), 'utf8')).toBe(TEXT);
      await told(page, 'UTF-8 with LF line ends');
    });
  });
});
