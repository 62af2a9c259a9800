// Drives the built editor in Chromium as a user does. Every wait is for a condition, and never for a time.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { chromium } from 'playwright-core';
import { dmdpack, folderWith, ROOT, SITE } from './native.js';

/** Only a guard against hangs. */
const HANG_MS = Number(process.env.DMDPACK_HANG_MS ?? 600_000);
const POLL_MS = 50;

export const FILE_URL = pathToFileURL(join(SITE, 'index.html')).href;

export function launchOptions() {
  const programs = process.env.PATH.split(delimiter).flatMap((folder) =>
    ['chromium', 'chromium-browser'].map((name) => join(folder, name)),
  );
  const executablePath = programs.find(existsSync);
  assert.ok(executablePath, 'there is no chromium on the PATH');
  return { executablePath, args: ['--disable-gpu', '--disable-quic'] };
}

/** With reduced motion the preview starts paused, so that a test knows which frame it shows. */
export const CONTEXT = { viewport: { width: 1280, height: 720 }, reducedMotion: 'reduce', serviceWorkers: 'block' };

export async function startServer() {
  const server = spawn(process.execPath, [join(ROOT, 'editor/tools/serve.js'), SITE, '0'], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const ended = once(server, 'exit');
  const [line] = await once(server.stdout, 'data');
  return { url: /http:\S+/.exec(line)[0], stop: () => (server.kill(), ended) };
}

/** Waits until `read` gives `expected`. */
export async function eventually(read, expected) {
  for (const endMs = Date.now() + HANG_MS; Date.now() < endMs; await setTimeout(POLL_MS)) {
    if (isDeepStrictEqual(await read(), expected)) {
      return;
    }
  }
  assert.deepEqual(await read(), expected);
}

/** Runs in the page: which LEDs of a picture are lit, as lines of # and dots. */
async function litLeds({ png, width, height }) {
  const source = png
    ? await createImageBitmap(new Blob([Uint8Array.from(png)]))
    : document.querySelector('.preview canvas');
  [width, height] = png ? [source.width, source.height] : [width, height];
  const context = new OffscreenCanvas(width, height).getContext('2d');
  context.imageSmoothingEnabled = false;
  context.drawImage(source, 0, 0, width, height);
  const { data } = context.getImageData(0, 0, width, height);
  const led = (index) => (Math.max(...data.subarray(4 * index, 4 * index + 3)) > 100 ? '#' : '.');
  return Array.from({ length: height }, (_, y) => Array.from({ length: width }, (_, x) => led(y * width + x)).join(''));
}

export class Editor {
  constructor(page) {
    this.page = page;
    page.setDefaultTimeout(HANG_MS);
  }

  button(name) {
    return this.page.getByRole('button', { name, exact: true });
  }

  async built() {
    await this.page.locator('.preview[aria-busy=false]').waitFor();
  }

  async saved() {
    await this.page.getByText('Saved in this browser').waitFor();
  }

  /** Does `action`, and waits for the sign that it opens. */
  async opening(action) {
    const before = await this.page.$('main');
    await action();
    await this.page.waitForFunction((main) => !main.isConnected, before);
    await this.built();
  }

  async startFrom(example) {
    await this.page.locator(`[data-example="${example}"]`).click();
    await this.opening(() => this.button('Create sign').click());
  }

  /** Drops files, given by name, on the page. */
  async drop(files) {
    const entries = Object.entries(files).map(([name, content]) => [name, Buffer.from(content).toString('base64')]);
    const dataTransfer = await this.page.evaluateHandle((list) => {
      const transfer = new DataTransfer();
      for (const [name, base64] of list) {
        transfer.items.add(new File([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], name));
      }
      return transfer;
    }, entries);
    await this.page.dispatchEvent('main', 'drop', { dataTransfer });
  }

  async open(files) {
    await this.page.locator('main').waitFor();
    await this.opening(() => this.drop(files));
  }

  async script() {
    return (await this.page.locator('.cm-line').allTextContents()).join('\n');
  }

  async append(text) {
    await this.page.locator('.cm-content').press('Control+End');
    await this.page.keyboard.insertText(text);
  }

  async replaceScript(text) {
    await this.page.locator('.cm-content').press('Control+a');
    await this.page.keyboard.insertText(text);
  }

  async toast(text) {
    await this.page.locator('.toast', { hasText: text }).waitFor();
  }

  /** Does `action`, and gives the file that it downloads. */
  async downloading(action) {
    const [download] = await Promise.all([this.page.waitForEvent('download'), action()]);
    const path = join(folderWith(), 'download');
    await download.saveAs(path);
    return { name: download.suggestedFilename(), path, bytes: readFileSync(path) };
  }

  async download(kind, board) {
    await this.button('Download').click();
    if (board) {
      await this.page.getByLabel('Your board').selectOption(board);
    }
    const file = await this.downloading(() => this.button(kind).click());
    await this.button('Close').click();
    return file;
  }

  zip() {
    return this.downloading(() => this.button('Save as zip').click());
  }

  /** Waits until the preview shows what `dmdpack preview` does for `script` with those options. */
  async shows(script, ...options) {
    const png = dmdpack(folderWith({ 'sign.yaml': script }), ['preview', '--plain', ...options], 'frame.png');
    const expected = await this.page.evaluate(litLeds, { png: [...readFileSync(png)] });
    assert.ok(expected.join('').includes('#'), 'the expected picture is blank');
    await eventually(
      () => this.page.evaluate(litLeds, { width: expected[0].length, height: expected.length }),
      expected,
    );
  }
}

/**
 * Gives a function that opens the editor for a test, with empty storage. The test fails if the page
 * throws, or asks for anything that is not its own.
 */
export function useBrowser({ before, after }) {
  let browser;
  before(async () => (browser = await chromium.launch(launchOptions())));
  after(() => browser.close());
  return async (t, { url = FILE_URL, init, ...options } = {}) => {
    const context = await browser.newContext({ ...CONTEXT, ...options });
    const faults = [];
    const own = [new URL('.', url).href, 'blob:', 'data:'];
    context.on('weberror', (error) => faults.push(error.error().stack));
    context.on(
      'request',
      (request) => own.some((start) => request.url().startsWith(start)) || faults.push(request.url()),
    );
    t.after(async () => {
      await context.close();
      assert.deepEqual(faults, []);
    });
    if (init) {
      await context.addInitScript(init);
    }
    const editor = new Editor(await context.newPage());
    await editor.page.goto(url);
    return editor;
  };
}
