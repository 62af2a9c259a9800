// scripts/emulate, as its users run it, on both firmware images.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { constants, existsSync, lstatSync, readFileSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { PNG } from 'pngjs';
import { FAULTS } from './rig/faults.js';
import { readPack, runTool } from './rig/index.js';
import { HANG_MS } from './rig/scratch.js';
import { buildFolder, dmdpack } from './rig/signs.js';

const EMULATE = fileURLToPath(new URL('../../scripts/emulate', import.meta.url));

/** From docs/serial.md. */
const STATUS_REQUEST = Buffer.from('c00100000079b8f899c0', 'hex');
const STATUS_REPLY_START = '\xc0\x81\x00\x00\x00';

const build = (display, page) => buildFolder({ display, pages: [page] });

const emulate = (cwd, ...args) => spawnSync(EMULATE, args, { cwd, encoding: 'utf8' });

function readPng(folder, name) {
  const { width, height, data } = PNG.sync.read(readFileSync(join(folder, name)));
  return { width, height, data };
}

const STILLS = [
  ['uno', { panel: 'dmd-r16c8', grid: '2x2', wiring: 'serpentine', rotate: 90 }],
  ['uno', { panel: 'bicolor-40x16' }],
  ['pico', { panel: 'dmg1083', gamma: 'cie' }],
  ['feather-rgb-wing', { panel: 'hub75-32x16' }],
  ['waveshare-rgb-matrix', { panel: 'hub75-32x16' }],
];

for (const [board, display] of STILLS) {
  test(`the ${board}'s picture on ${display.panel} is that of preview --plain`, () => {
    const folder = build(display, { text: 'Fig 7', color: '#e0a050', background: '#203040' });
    const run = emulate(folder, board, '.', '--ms', '30', '-o', 'pins.png');
    assert.equal(run.status, 0, run.stdout + run.stderr);
    runTool(dmdpack, ['preview', folder, '--plain', '-o', join(folder, 'preview.png')]);
    const picture = readPng(folder, 'pins.png');
    assert.deepEqual(picture, readPng(folder, 'preview.png'));
    assert.ok(new Set(picture.data.toString('hex').match(/.{8}/g)).size > 1, 'not all one colour');
  });
}

test('--chip holds an S-PWM panel to that chip, whatever its profile says', () => {
  const panel = { base: 'hub75-32x16', chip: 'fm6353', protocol: { pulses: 137 } };
  const folder = build({ panel }, { text: 'Hi' });
  assert.equal(emulate(folder, 'pico', '.', '--ms', '1').status, 0);
  const run = emulate(folder, 'pico', '.', '--ms', '1', '--chip', 'FM6353QE');
  assert.equal(run.status, 1);
  assert.match(run.stdout, /row-drift/);
  assert.equal(emulate(folder, 'pico', '.', '--chip', 'fm9999').status, 2);
});

test('a board of your own plays from its card, and from flash', () => {
  const folder = build({ panel: 'p10' }, { text: 'Mine' });
  writeFileSync(join(folder, 'mine.yaml'), '{base: interstate75, lanes: 22, led: none, blank: low}');
  runTool(dmdpack, ['preview', folder, '--plain', '-o', join(folder, 'preview.png')]);
  for (const source of [[], ['--from-flash', '--fault', 'card-out']]) {
    const run = emulate(folder, 'mine.yaml', '.', '--ms', '10', '-o', 'pins.png', ...source);
    assert.equal(run.status, 0, run.stdout + run.stderr);
    assert.deepEqual(readPng(folder, 'pins.png'), readPng(folder, 'preview.png'));
  }
});

for (const board of ['uno', 'pico']) {
  test(`the ${board} plays the card image that build --image writes`, () => {
    const folder = build({ panel: 'p10' }, { text: 'Card' });
    const image = ['-o', join(folder, 'again'), '--image', join(folder, 'card.img')];
    runTool(dmdpack, ['build', join(folder, '../sign.yaml'), ...image]);
    const run = emulate(folder, board, 'card.img', '--ms', '30', '-o', 'pins.png');
    assert.equal(run.status, 0, run.stdout + run.stderr);
    runTool(dmdpack, ['preview', folder, '--plain', '-o', join(folder, 'preview.png')]);
    assert.deepEqual(readPng(folder, 'pins.png'), readPng(folder, 'preview.png'));
  });
}

test('the figures of a scrolling sign come as JSON', () => {
  const folder = build({ panel: 'p10' }, { text: 'Fresh bread', scroll: 'left', loop: true });
  const figures = JSON.parse(emulate(folder, 'uno', 'SIGN.DMD', '--ms', '400', '--json').stdout);
  assert.ok(Math.abs(figures.fps - 30) < 1, `${figures.fps} fps`);
  assert.ok(figures.refresh_hz >= 200);
  assert.deepEqual([figures.late_frames, figures.violations, figures.foreign_frames], [0, 0, 0]);
});

for (const board of ['uno', 'pico']) {
  test(`sigrok-cli reads the pack's rows from the ${board}'s trace`, () => {
    const folder = build({ panel: 'p10' }, { text: 'OPEN' });
    assert.equal(emulate(folder, board, '.', '--ms', '12', '--vcd', 'pins.vcd').status, 0);
    const input = ['-i', join(folder, 'pins.vcd'), '-I', 'vcd:compress=2000'];
    const decoder = ['-P', 'spi:clk=CLK:mosi=R', '-A', 'spi=mosi-data'];
    const bytes = runTool('sigrok-cli', [...input, ...decoder]).match(/\w\w$/gm);
    const frame = readPack(join(folder, 'SIGN.DMD')).frame(0).toString('hex');
    assert.match(bytes.join('').toLowerCase(), new RegExp(frame));
  });
}

test('a board that refuses the pack is quoted', () => {
  const run = emulate(build({ panel: 'dmg1083' }, { text: 'Hi' }), 'uno', '.');
  assert.equal(run.status, 1);
  assert.match(run.stderr, /no picture.*error [78]/);
});

test('--timeout ends a run that would last for a day', () => {
  const limits = ['--ms', '86400000', '--timeout', '0.001'];
  const run = emulate(build({ panel: 'p10' }, { text: 'Hi' }), 'uno', '.', ...limits);
  assert.equal(run.status, 1);
  assert.match(run.stderr, /time limit/);
});

test('--fault gives the models their faults, each at its moment', () => {
  const folder = build({ panel: 'p10' }, { text: 'Fresh bread', scroll: 'left', loop: true });
  const lateFrames = (...faults) => {
    const options = ['--ms', '400', '--json', ...faults.flatMap((fault) => ['--fault', fault])];
    return JSON.parse(emulate(folder, 'uno', '.', ...options).stdout).late_frames;
  };
  assert.equal(lateFrames('card-stall=200@5000'), 0);
  assert.ok(lateFrames('card-sector-gap', 'card-stall=200@200') >= 4);
  assert.match(emulate(folder, 'uno', '.', '--fault', 'card-out').stderr, /error 1: no card/);
});

test('the help and the manual name every fault', () => {
  const manual = readFileSync(new URL('../../docs/emulation.md', import.meta.url), 'utf8');
  const help = emulate('.', '--help').stdout;
  for (const name of Object.keys(FAULTS)) {
    assert.ok(help.includes(`  ${name} `) && manual.includes(`\`${name}\``), name);
  }
});

test('wrong usage gives 2, and a wrong file 1', () => {
  const folder = build({ panel: 'p10' }, { text: 'Hi' });
  const cases = [
    ['mega .', 2, /a profile, or uno, pico, /],
    ['uno . --ms soon', 2, /--ms takes a number/],
    ['uno . --fast', 2, /--fast/],
    ['uno . --fault rain', 2, /no fault 'rain'/],
    ['uno . --fault card-stall=long', 2, /NAME\[=N\]\[@MS\]/],
    ['uno . --fault card-wedge=3', 2, /takes no number/],
    ['uno ../sign.yaml', 1, /sign\.yaml: this is not a pack/],
    ['uno other.dmd', 1, /other\.dmd does not exist/],
  ];
  for (const [args, status, message] of cases) {
    const run = emulate(folder, ...args.split(' '));
    assert.deepEqual([run.status, run.stdout], [status, '']);
    assert.match(run.stderr, message);
  }
});

test('--port carries the UART both ways until it is stopped', { timeout: HANG_MS }, async (t) => {
  const folder = build({ panel: 'p10' }, { text: 'Hi' });
  const link = join(folder, 'a port, any name');
  const run = spawn(EMULATE, ['uno', folder, '--port', link], { stdio: 'ignore' });
  const ended = once(run, 'exit');
  t.after(() => run.kill());
  while (!existsSync(link)) {
    assert.equal(run.exitCode, null);
    await setTimeout(20);
  }
  const port = await open(link, constants.O_RDWR | constants.O_NOCTTY);
  let heard = '';
  const hear = async (text) => {
    while (!heard.includes(text)) {
      const { buffer, bytesRead } = await port.read();
      heard += buffer.toString('latin1', 0, bytesRead);
    }
  };
  await hear('\n');
  await port.write(STATUS_REQUEST);
  await hear(STATUS_REPLY_START);
  await port.close();
  run.kill();
  assert.match(heard, /^dmdpack: playing/);
  assert.deepEqual(await ended, [0, null]);
  assert.equal(lstatSync(link, { throwIfNoEntry: false }), undefined);
});

for (const board of ['uno', 'pico']) {
  test(`--memory carries the ${board}'s kept value into its next run`, { timeout: HANG_MS }, async (t) => {
    const folder = build({ panel: 'p10' }, { value: { name: 'price', keep: true } });
    const link = join(folder, 'port');
    const run = spawn(EMULATE, [board, '.', '--port', link, '--memory', 'saved'], { cwd: folder, stdio: 'ignore' });
    const ended = once(run, 'exit');
    t.after(() => run.kill());
    while (!existsSync(link)) {
      assert.equal(run.exitCode, null);
      await setTimeout(20);
    }
    runTool(dmdpack, ['send', '--port', link, '--wait', `${HANG_MS}ms`, '--value', 'price=42', '--save']);
    run.kill();
    await ended;
    assert.equal(emulate(folder, board, '.', '--ms', '10', '--memory', 'saved', '-o', 'pins.png').status, 0);
    runTool(dmdpack, ['preview', folder, '--plain', '--value', 'price=42', '-o', join(folder, 'preview.png')]);
    assert.deepEqual(readPng(folder, 'pins.png'), readPng(folder, 'preview.png'));
    assert.match(emulate(folder, board, '.', '--memory', 'pins.png').stderr, /not the memory of/);
  });
}

test('a clock over a scroll counts as the frames of the pack, and shows the time of --at', () => {
  const clock = { box: [0, 0, 32, 16], clock: '%H:%M', font: 'small' };
  const scroll = { box: [32, 0, 32, 16], text: 'Fresh bread', scroll: 'left', loop: true };
  const folder = build({ panel: 'p10', grid: '2x1' }, { zones: [clock, scroll] });
  const at = ['--at', '2026-03-29T01:30:00Z'];
  const run = emulate(folder, 'uno', '.', ...at, '--ms', '590', '--json', '-o', 'pins.png');
  const figures = JSON.parse(run.stdout);
  assert.ok(Math.abs(figures.fps - 30) < 1, `${figures.fps} fps`);
  assert.deepEqual([figures.late_frames, figures.violations, figures.foreign_frames], [0, 0, 0]);
  const output = ['-o', join(folder, 'preview.png')];
  const frame = ['--frame', figures.pictures - 1];
  runTool(dmdpack, ['preview', folder, ...at, ...frame, '--plain', ...output]);
  assert.deepEqual(readPng(folder, 'pins.png'), readPng(folder, 'preview.png'));
});
