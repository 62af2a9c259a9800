// The editor's compiler in Chromium, on an empty page that is opened from a file, with no network.
import { cpSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { bundle, EDITOR } from '../../editor/tools/bundle.js';
import { scratchFolder } from '../emulation/rig/scratch.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const COMPILER = join(ROOT, 'build/editor/compiler');
const { chromium } = createRequire(join(EDITOR, 'package.json'))('playwright-core');

/** Runs in the page. Files and bytes cross to and from it in base64. `memoryBytes` has a list for each worker. */
function equip() {
  globalThis.memoryBytes = [];
  globalThis.Worker = class extends globalThis.Worker {
    constructor(url) {
      super(url);
      const sizes = [];
      globalThis.memoryBytes.push(sizes);
      this.addEventListener('message', ({ data }) => data.reply && sizes.push(data.reply.memoryBytes));
    }
  };
  globalThis.encode = (bytes) => btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  globalThis.project = (files) => ({
    script: 'sign.yaml',
    files: new Map(Object.entries(files).map(([name, text]) => [name, Uint8Array.from(atob(text), (c) => c.charCodeAt(0))])),
  });
  globalThis.digests = (downloads) =>
    Promise.all(
      downloads.map(async ({ name, bytes }) => [name, globalThis.encode(new Uint8Array(await crypto.subtle.digest('SHA-1', bytes)))]),
    );
  globalThis.compiler = globalThis.client.startCompiler('compiler/');
}

/** `script` is an object, since JSON is YAML too. */
export function filesOf(script, others = {}) {
  const files = { ...(script && { 'sign.yaml': JSON.stringify(script) }), ...others };
  return Object.fromEntries(Object.entries(files).map(([name, bytes]) => [name, Buffer.from(bytes).toString('base64')]));
}

export function filesIn(folder) {
  const names = readdirSync(folder).filter((name) => statSync(join(folder, name)).isFile());
  return filesOf(null, Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name))])));
}

export async function launch(...args) {
  const folder = scratchFolder();
  cpSync(COMPILER, join(folder, 'compiler'), { recursive: true });
  writeFileSync(join(folder, 'client.js'), (await bundle('src/compiler/client.ts', { globalName: 'client' })).text);
  writeFileSync(join(folder, 'index.html'), `<script src="client.js"></script><script>(${equip})()</script>`);
  const browser = await chromium.launch({ executablePath: '/usr/bin/chromium', args, timeout: 0 });
  const context = await browser.newContext({ offline: true });
  context.setDefaultTimeout(0);
  return {
    folder,
    close: () => browser.close(),
    /** A new page, with a new compiler. `loaded` lists the scripts that it has asked for. */
    async open(t) {
      const page = await context.newPage();
      page.loaded = [];
      page.on('request', (request) => page.loaded.push(request.url().split('/').at(-1)));
      t.after(() => page.close());
      await page.goto(pathToFileURL(join(folder, 'index.html')).href);
      return page;
    },
  };
}
