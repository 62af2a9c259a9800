// The editor's compiler against the native command: the same bytes, pictures and errors.
/* global compiler, project, digests, encode, memoryBytes */
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { PNG } from 'pngjs';
import { MS, SdCard, createPanel } from '../emulation/rig/index.js';
import { HANG_MS, runTool, scratchFolder } from '../emulation/rig/scratch.js';
import { build, buildFolder, cardImage, dmdpack, makePng } from '../emulation/rig/signs.js';
import * as uno from '../emulation/uno/runner.js';
import { filesIn, filesOf, launch, ROOT } from './browser.js';

// 256 MiB for each module, so that running out of memory is quick.
const browser = await launch('--js-flags=--wasm-max-mem-pages=4096');
after(() => browser.close());

const P10 = { panel: 'p10' };
const RGB = { panel: 'hub75-64x32' };
const HELLO = { display: P10, pages: [{ text: 'Hi' }] };
const digestOf = (path) => createHash('sha1').update(readFileSync(path)).digest('base64');
const packOf = (script, files) => [['SIGN.DMD', digestOf(build(script, files).path)]];
const messagesOf = ({ diagnostics }) => diagnostics.map(({ message }) => message).join('\n');

/** The outcome, with its packs as digests. */
function buildIn(page, files) {
  return page.evaluate(async (files) => {
    const { value, diagnostics } = await compiler.build(project(files));
    return { value: value && { ...value, packs: await digests(value.packs) }, diagnostics };
  }, files);
}

test('every example has the native bytes and figures, and large files load only when needed', async (t) => {
  const page = await browser.open(t);
  await buildIn(page, filesOf(HELLO));
  assert.deepEqual(page.loaded.filter((name) => name.endsWith('.js')), ['client.js', 'core.js', 'module.js']);
  for (const name of readdirSync(join(ROOT, 'examples'))) {
    const [folder, card] = [join(ROOT, 'examples', name), scratchFolder()];
    runTool(dmdpack, ['build', join(folder, 'sign.yaml'), '-o', card]);
    const facts = JSON.parse(runTool(dmdpack, ['inspect', card, '--json']));
    const { value: sign, diagnostics } = await buildIn(page, filesIn(folder));
    assert.deepEqual(diagnostics, [], name);
    assert.equal(sign.packs.length, facts.tiles, name);
    assert.deepEqual(sign.packs, sign.packs.map(([path]) => [path, digestOf(join(card, path))]), name);
    assert.deepEqual(
      [sign.width, sign.height, sign.fps, sign.panel, sign.peakCurrentMa, sign.meanCurrentMa],
      [facts.width, facts.height, facts.fps, facts.panel, facts.peak_current_ma, facts.mean_current_ma],
    );
    assert.deepEqual(sign.verdicts, Object.entries(facts.boards).map(([board, rest]) => ({ board, ...rest })));
    assert.deepEqual(
      sign.pages,
      facts.programs.flatMap(({ pages }, program) => pages.map(({ start, frames }) => ({ program, startFrame: start, frames }))),
    );
  }
  assert.equal(page.loaded.filter((name) => name === 'fonts-unifont.otf.js').length, 1);
});

test('the catalog, the diagram, the card image and the firmware are the native ones', async (t) => {
  const script = { display: { ...P10, grid: '2x2' }, pages: [{ text: 'Hi' }] };
  const made = await (await browser.open(t)).evaluate(async (files) => {
    const { value: sign } = await compiler.buildAside(project(files));
    const { value: wiring } = await compiler.wiring(project(files));
    const downloads = [
      { name: 'wiring.png', bytes: wiring.png },
      ...(await compiler.cardImages(project(files))).value,
      ...(await compiler.firmware('pico', sign)).value,
      ...(await compiler.firmware('uno', null)).value,
    ];
    const [catalog, board] = [(await compiler.catalog()).value, (await compiler.describeBoard('pico')).value];
    return { catalog, board, text: wiring.text, downloads: await digests(downloads) };
  }, filesOf(script));
  const folder = join(buildFolder(script), '..');
  const [path, at] = [join(folder, 'sign.yaml'), (name) => join(folder, name)];
  const text = runTool(dmdpack, ['panels', '--wall', path, '-o', at('wiring.png')]);
  runTool(dmdpack, ['build', path, '-o', at('card'), '--image', at('card.img')]);
  runTool(dmdpack, ['firmware', '--board', 'pico', '--sign', path, '-o', at('sign.uf2')]);
  runTool(dmdpack, ['firmware', '--board', 'uno', '-o', at('dmdpack.hex')]);
  assert.deepEqual(made.downloads, ['wiring.png', 'card.img', 'sign.uf2', 'dmdpack.hex'].map((name) => [name, digestOf(at(name))]));
  assert.ok(text.startsWith(made.text));
  assert.equal(made.board, runTool(dmdpack, ['boards', 'pico']));
  assert.deepEqual(made.catalog.schemas.sign, JSON.parse(runTool(dmdpack, ['schema'])));
  for (const kind of ['panels', 'boards']) {
    const names = readdirSync(join(ROOT, 'libdmdpack', kind)).map((name) => name.replace('.yaml', ''));
    assert.deepEqual(made.catalog[kind].map(({ name }) => name).sort(), names.sort());
  }
  assert.ok(made.catalog.fontFiles.includes('unifont.otf'));
});

test('errors have their place, and advice that suits a browser', async (t) => {
  const page = await browser.open(t);
  const pages = ['text: é\n  colour_: red', 'video: art/clip.mp4', 'image: cut.png', 'image: bad.svg', 'text: A\nfonts: {a: {file: no.ttf, size: 9}}'];
  const others = {
    'art/clip.mp4': '\0\0\0\x10ftypisom\0\0\0\0',
    'cut.png': makePng(8, 8, () => 9).subarray(0, 50),
    'bad.svg': '<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"><g></svg>',
  };
  const found = [];
  for (const text of pages) {
    const outcome = await buildIn(page, filesOf(null, { 'sign.yaml': `display: {panel: p10}\npages:\n- ${text}\n`, ...others }));
    assert.equal(outcome.value, null);
    found.push(...outcome.diagnostics.map((it) => `${it.file}:${it.line}:${it.column} ${it.message}; ${it.hint}`));
  }
  const expected = [
    /^sign.yaml:4:3 unknown key 'colour_'/,
    /^sign.yaml:3:10 the video 'art\/clip.mp4' needs the command line; download/,
    /^sign.yaml:3:10 .*'cut.png'/,
    /^sign.yaml:3:10 the browser cannot draw the SVG 'bad.svg'/,
    /^sign.yaml:4:19 cannot find the font 'no.ttf'; add the file to the project;/,
  ];
  assert.equal(found.length, expected.length, found.join('\n'));
  expected.forEach((pattern, index) => assert.match(found[index], pattern));

  const moving = join(scratchFolder(), 'a.apng');
  runTool('ffmpeg', ['-f', 'lavfi', '-i', 'testsrc=s=32x16:r=2:d=1', moving]);
  const still = await buildIn(page, filesOf({ display: RGB, pages: [{ image: 'a.png' }] }, { 'a.png': readFileSync(moving) }));
  assert.equal(messagesOf(still), "the animated PNG 'a.png' will not move without the command line");
});

test('an SVG is drawn at the size of its box, and a changed or removed file is noticed', async (t) => {
  const page = await browser.open(t);
  const svg = (size, color) =>
    `<svg xmlns="http://www.w3.org/2000/svg" ${size}><path d="M0 0h2v1H0z" fill="${color}"/><path d="M2 1h2v1H2z" fill="#00f"/></svg>`;
  for (const [size, color, fit] of [
    ['viewBox="0 0 4 2"', '#f00', 'contain'],
    ['width="4" height="2"', '#0f0', 'contain'],
    ['viewBox="0 0 4 4"', '#0f0', 'stretch'],
  ]) {
    const [script, files] = [{ display: RGB, pages: [{ image: 'a.svg', fit }] }, { 'a.svg': svg(size, color) }];
    assert.deepEqual((await buildIn(page, filesOf(script, files))).value.packs, packOf(script, files), `${size} ${fit}`);
  }
  assert.match(messagesOf(await buildIn(page, filesOf({ display: RGB, pages: [{ image: 'a.svg' }] }))), /cannot find/);
});

test('the player shows the native frames under its controls, in 2040 too, and keeps its place', async (t) => {
  const pages = [{ text: 'A', duration: '1s' }, { clock: '%Y %H:%M', duration: '2s' }, { value: { name: 'queue' } }];
  const script = { display: RGB, fps: 10, timezone: 'Europe/London', pages };
  const longer = { ...script, pages: [{ ...pages[0], duration: '3s' }, ...pages.slice(1)] };
  const controls = { at: '2040-07-01T11:30:00Z', value: ['queue=42'] };
  const [clock, value, refused, unchanged, , moved] = await (await browser.open(t)).evaluate(
    async ([files, longer, controls]) => {
      const player = compiler.newPlayer();
      await player.load((await compiler.build(project(files))).value, {});
      await player.seek(15);
      const outcomes = [
        await player.control(controls),
        await player.seek(35),
        await player.control({ value: ['queue'] }),
        await player.seek(35),
        await player.seek(15),
        await player.load((await compiler.build(project(longer))).value, controls),
      ];
      return outcomes.map(({ value, diagnostics }) => ({ ...value, colors: value && encode(value.colors), diagnostics }));
    },
    [filesOf(script), filesOf(longer), controls],
  );
  const lit = (bytes, step) => Array.from({ length: bytes.length / step }, (_, at) => (bytes[at * step] > 0 ? '#' : ' ')).join('');
  const native = (frame) => {
    const png = join(scratchFolder(), 'frame.png');
    runTool(dmdpack, ['preview', buildFolder(script), '--plain', '--frame', frame, '--at', controls.at, '--value', 'queue=42', '-o', png]);
    return lit(PNG.sync.read(readFileSync(png)).data, 4);
  };
  assert.equal(lit(Buffer.from(clock.colors, 'base64'), 3), native(15));
  assert.equal(lit(Buffer.from(value.colors, 'base64'), 3), native(35));
  assert.deepEqual([clock.frame, clock.page, value.page], [15, 1, 2]);
  assert.match(messagesOf(refused), /'value' takes a name and a number/);
  assert.deepEqual(unchanged, value);
  assert.deepEqual([moved.frame, moved.page, moved.colors], [35, 1, clock.colors]);
});

test('a long build shows progress, lets the player play, and gives way', async (t) => {
  // Hours of work, in frames that take little room.
  const long = { display: { ...RGB, grid: '4x4' }, pages: [{ text: 'Long', scroll: 'left', duration: '1h' }] };
  const result = await (await browser.open(t)).evaluate(
    async ([long, short]) => {
      const player = compiler.newPlayer();
      await player.load((await compiler.build(project(short))).value, {});
      let first;
      const progress = await new Promise((resolve) => {
        first = compiler.build(project(long), (...counts) => resolve(counts));
        first.then(resolve);
      });
      const { frame } = (await player.seek(7)).value;
      const [second, third] = [compiler.build(project(long)), compiler.build(project(short))];
      return { progress, frame, replaced: [await first, await second], packs: await digests((await third).value.packs) };
    },
    [filesOf(long), filesOf(HELLO)],
  );
  assert.ok(result.progress[0] < result.progress[1], JSON.stringify(result.progress));
  assert.deepEqual([result.frame, result.replaced, result.packs], [7, [null, null], packOf(HELLO)]);
});

test('a crash, running out of memory and a missing part are errors, and the next call works', async (t) => {
  const page = await browser.open(t);
  await page.evaluate(async (files) => {
    globalThis.player = compiler.newPlayer();
    await globalThis.player.load((await compiler.build(project(files))).value, {});
    await globalThis.player.seek(9);
  }, filesOf(HELLO));
  // The module's next report throws, from deep in its stack.
  for (const worker of page.workers()) {
    await worker.evaluate(() => {
      TextDecoder.prototype.decode = () => {
        throw new WebAssembly.RuntimeError('unreachable');
      };
    });
  }
  assert.match(messagesOf(await buildIn(page, filesOf(HELLO))), /^the compiler stopped: unreachable$/);
  assert.match(messagesOf(await page.evaluate(() => globalThis.player.seek(10))), /^the compiler stopped/);
  assert.equal(await page.evaluate(async () => (await globalThis.player.control({})).value.frame), 9);

  assert.deepEqual((await buildIn(page, filesOf(HELLO))).value.packs, packOf(HELLO));
  const tooLarge = await page.evaluate(async (files) => {
    const { script, files: map } = project(files);
    const png = new Uint8Array(200 << 20);
    png.set(map.get('a.png'));
    return compiler.build({ script, files: map.set('a.png', png) });
  }, filesOf({ display: P10, pages: [{ image: 'a.png' }] }, { 'a.png': makePng(8, 8, () => 9) }));
  assert.match(messagesOf(tooLarge), /out of memory/i);

  const [script, zones] = [{ ...HELLO, timezone: 'Asia/Tokyo' }, join(browser.folder, 'compiler/zones.js')];
  renameSync(zones, `${zones}.away`);
  const missing = await buildIn(page, filesOf(script)).finally(() => renameSync(`${zones}.away`, zones));
  assert.match(messagesOf(missing), /cannot load compiler\/zones.js/);
  assert.deepEqual((await buildIn(page, filesOf(script))).value.packs, packOf(script));
});

// The heap grows by a step now and then as it fragments. A leak would make it grow in every run.
test('memory stays the same over a run of 150 builds, some of which fail', async (t) => {
  const fonts = { big: { file: 'DejaVuSans-Bold.ttf', size: 12 } };
  const scripts = [{ text: 'Hi', font: 'big' }, { image: 'a.png' }, { image: 'absent.png' }].map((page) =>
    filesOf({ display: RGB, fonts, pages: [page] }, { 'a.png': makePng(64, 32, (x, y) => x * y) }),
  );
  const [atFirst, ...later] = await (await browser.open(t)).evaluate(async (scripts) => {
    const player = compiler.newPlayer();
    await compiler.build(project({}));
    const sizes = [memoryBytes[0][0]];
    for (const count of [30, 150, 150, 150]) {
      for (let index = 0; index < count; index++) {
        const { value } = await compiler.build(project(scripts[index % scripts.length]));
        await (value && player.load(value, { value: [], at: 'now' }));
      }
      sizes.push(memoryBytes.map((list) => list.at(-1)));
    }
    return sizes;
  }, scripts);
  assert.ok(new Set(later.map(String)).size < later.length, `it grew in each: ${later.join(' ')}`);
  assert.ok(later[0][0] > atFirst, 'the builds must fill the memory that the module starts with, or a leak would hide there');
});

test('a board on a serial port takes commands and frames, and its loss is an error', async (t) => {
  const pack = build({ display: P10, pages: [{ text: 'CARD' }] });
  const panel = createPanel(pack);
  const board = uno.createBoard({ image: uno.defaultImage, panel, card: new SdCard(cardImage(pack)) });
  const shows = (wanted) => panel.frames.length > 0 && Buffer.compare(panel.frames.at(-1).wire, wanted.frame(0)) === 0;
  const hello = build(HELLO);
  const page = await browser.open(t);
  // The board runs only while it answers, so none of its time-outs expires.
  await page.exposeFunction('exchange', (bytes) => {
    const start = board.uartBytes.length;
    board.uartWrite(Buffer.from(bytes));
    for (let [slices, heard] = [0, start]; slices < 25 && (heard === start || heard < board.uartBytes.length); slices++) {
      heard = board.uartBytes.length;
      board.runFor(10 * MS);
    }
    return Array.from(board.uartBytes.slice(start));
  });
  await page.exposeFunction('showsHello', () => shows(hello));
  const result = await page.evaluate(
    async ([files, patienceMs]) => {
      const events = [];
      const newPort = () => ({
        async open({ baudRate }) {
          events.push(baudRate);
          this.readable = new ReadableStream({ start: (controller) => (this.incoming = controller) });
          this.writable = new WritableStream({
            write: async (bytes) => this.incoming.enqueue(Uint8Array.from(await globalThis.exchange([...bytes]))),
          });
        },
        async close() {
          events.push(this.readable?.locked || this.writable.locked ? 'still locked' : 'closed');
        },
      });
      const port = newPort();
      const { value: link } = await compiler.connect(port, patienceMs);
      await link.send('time', '2040-02-03T04:05:00Z');
      const shown = link.show((await compiler.build(project(files))).value, 0, false);
      while (!(await globalThis.showsHello())) {
        await Promise.race([shown.then((outcome) => Promise.reject(new Error(JSON.stringify(outcome)))), new Promise((go) => setTimeout(go, 10))]);
      }
      const outcomes = [await link.status(), await shown, await link.send('speed', '5'), await link.send('release', '')];
      port.readable = null;
      port.incoming.error(new Error('The device has been lost.'));
      outcomes.push(await link.status());
      await link.close();
      outcomes.push(await compiler.connect({ ...newPort(), open: () => Promise.reject(new Error('It is in use.')) }));
      return { outcomes, events };
    },
    [filesOf(HELLO), HANG_MS],
  );
  const [status, shown, refused, released, lost, busy] = result.outcomes;
  assert.match(status.value, /state +streaming\n[^]*time +2040-02-03T04:05:0/);
  assert.deepEqual([shown, released], Array(2).fill({ value: true, diagnostics: [] }));
  assert.match(messagesOf(refused), /'speed' takes auto, or a percentage/);
  assert.deepEqual([messagesOf(lost), messagesOf(busy)], ['the port has gone', 'cannot open the port: It is in use.']);
  assert.deepEqual(result.events, [115200, 'closed']);
  board.runFor(200 * MS);
  assert.ok(shows(pack));
});
