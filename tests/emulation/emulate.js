// The program behind scripts/emulate.
import { spawnSync } from 'node:child_process';
import { accessSync, constants, existsSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { PNG } from 'pngjs';
import { Ds3231, MS, SdCard, VcdWriter, createPanel } from './rig/index.js';
import { makeCardImage, readPack } from './rig/index.js';
import { openCardImage } from './rig/card-image.js';
import { scratchFolder } from './rig/scratch.js';
import { runWithPort } from './rig/serial-port.js';

const USAGE = `usage: scripts/emulate uno|pico PACK [options]

Plays PACK (a SIGN.DMD, its folder, or a card's .img) from an emulated card on the board's real
firmware.

  --ms N          play N ms from the first frame shown (1000)
  -o FILE.png     write the last whole picture, as preview --plain draws it
  --vcd FILE      write the panel's pins from power-up, for PulseView or GTKWave
  --json          print the figures as JSON
  --at TIME       fit a clock chip set to TIME, such as 2026-03-29T01:30:00Z
  --port LINK     make LINK a serial port to the board; plays until stopped, unless --ms is given
  --image FILE    run this firmware in place of the one that scripts/firmware builds
  --timeout S     give up after S real seconds (120, and 60 more for each second played)

Exit status: 0 played; 1 did not play, or broke a rule of the panel or card; 2 wrong usage.`;

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const BOARDS = ['uno', 'pico'];
const DEFAULT_MS = 1000;
const START_LIMIT_S = 120;
const SLOWEST_PACE = 60;
const ISO_TIME = /^20\d\d-\d\d-\d\dT\d\d:\d\d(:\d\d)?(Z|[+-]\d\d:\d\d)$/;

class UsageError extends Error {}

function positive(values, name) {
  const number = Number(values[name]);
  if (name in values && !(number > 0 && Number.isFinite(number))) {
    throw new UsageError(`--${name} takes a number above 0, not '${values[name]}'`);
  }
  return name in values ? number : undefined;
}

function readArguments() {
  const texts = ['ms', 'vcd', 'at', 'port', 'image', 'timeout'];
  const options = {
    ...Object.fromEntries(texts.map((name) => [name, { type: 'string' }])),
    output: { type: 'string', short: 'o' },
    json: { type: 'boolean' },
    help: { type: 'boolean', short: 'h' },
  };
  try {
    return parseArgs({ options, allowPositionals: true });
  } catch (error) {
    throw new UsageError(error.message.split(/\.\s/)[0], { cause: error });
  }
}

function checkArguments({ values, positionals }) {
  const [board, pack] = positionals;
  if (positionals.length !== 2 || !BOARDS.includes(board)) {
    throw new UsageError('give a board, uno or pico, and one pack');
  }
  if ('at' in values && !(ISO_TIME.test(values.at) && Date.parse(values.at))) {
    throw new UsageError(`--at takes a time such as 2026-03-29T01:30:00Z, not '${values.at}'`);
  }
  const ms = positive(values, 'ms') ?? (values.port ? Infinity : DEFAULT_MS);
  const timeoutS = positive(values, 'timeout') ?? START_LIMIT_S + (ms / 1000) * SLOWEST_PACE;
  return { ...values, board, pack, ms, timeoutS };
}

function openPack(path) {
  const file = existsSync(path) && statSync(path).isDirectory() ? join(path, 'SIGN.DMD') : path;
  if (!existsSync(file)) {
    throw new Error(`${file} does not exist; dmdpack build makes it (give one tile of a wall)`);
  }
  try {
    return readPack(file);
  } catch (error) {
    throw new Error(`${file}: ${error.message}`, { cause: error });
  }
}

/** A card image is served as it is; the rig needs its pack too, to know what should show. */
function openCard(path) {
  if (!/\.img$/i.test(path)) {
    const pack = openPack(path);
    return { pack, card: makeCardImage({ files: { 'SIGN.DMD': pack.bytes } }) };
  }
  const card = openCardImage(path);
  const copy = join(scratchFolder(), 'SIGN.DMD');
  card.mtool('mcopy', '::SIGN.DMD', copy);
  return { pack: openPack(copy), card };
}

function newestChangeMs(path) {
  const status = statSync(path);
  const inside = status.isDirectory() ? readdirSync(path) : [];
  return Math.max(status.mtimeMs, ...inside.map((name) => newestChangeMs(join(path, name))));
}

function buildIfStale(board, image) {
  const sources = ['core', `boards/${board}`].map((part) => join(ROOT, 'firmware-player', part));
  if (existsSync(image) && statSync(image).mtimeMs >= Math.max(...sources.map(newestChangeMs))) {
    return image;
  }
  // Standard output is kept for the results.
  const stdio = ['inherit', process.stderr, 'inherit'];
  if (spawnSync(join(ROOT, 'scripts/firmware'), [board], { stdio }).status !== 0) {
    throw new Error(`scripts/firmware ${board} failed`);
  }
  return image;
}

function writePng(path, { width, height, rgb }) {
  const options = { colorType: 2, inputColorType: 2, inputHasAlpha: false };
  writeFileSync(path, PNG.sync.write({ width, height, data: rgb }, options));
}

function print({ violations, ...figures }, asJson) {
  const count = violations.reduce((sum, violation) => sum + violation.count, 0);
  const summary = { ...figures, violations: count };
  if (asJson) {
    console.log(JSON.stringify({ ...summary, broken_rules: violations }, null, 2));
    return;
  }
  for (const [name, value] of Object.entries(summary)) {
    console.log(`${name.padEnd(18)}${value}`);
  }
  for (const { rule, detail, ns, count: times } of violations) {
    console.log(`  ${rule}: ${detail} (first at ${(ns / MS).toFixed(3)} ms; ${times} in all)`);
  }
}

async function play(board, { port, ms }) {
  const endNs = () => (board.panel.frames[0]?.ns ?? Infinity) + ms * MS;
  if (port) {
    await runWithPort(board, port, endNs);
  } else {
    board.runToFirstFrame();
    board.runUntil(endNs());
  }
}

async function emulate(options) {
  const { pack, card } = openCard(options.pack);
  if (options.output) {
    accessSync(dirname(options.output), constants.W_OK);
  }
  const runner = await import(`./${options.board}/runner.js`);
  const panel = createPanel(pack);
  const trace = options.vcd ? new VcdWriter(options.vcd, panel) : null;
  const board = runner.createBoard({
    image: options.image ?? buildIfStale(options.board, runner.defaultImage),
    panel,
    card: new SdCard(card),
    rtc: options.at ? new Ds3231(new Date(options.at)) : undefined,
    wallLimitMs: options.timeoutS * 1000,
  });
  try {
    await play(board, options);
  } finally {
    trace?.close();
  }
  if (options.output) {
    writePng(options.output, panel.picture());
  }
  const report = board.report();
  print(report, options.json);
  return report.violations.length > 0 ? 1 : 0;
}

try {
  const given = readArguments();
  if (given.values.help) {
    console.log(USAGE);
  } else {
    process.exitCode = await emulate(checkArguments(given));
  }
} catch (error) {
  const wrongUsage = error instanceof UsageError;
  console.error(`emulate: error: ${error.message}${wrongUsage ? `\n${USAGE.split('\n')[0]}` : ''}`);
  process.exitCode = wrongUsage ? 2 : 1;
}
