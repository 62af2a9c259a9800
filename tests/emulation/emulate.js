// The program behind scripts/emulate.
import { spawnSync } from 'node:child_process';
import { accessSync, constants, existsSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { PNG } from 'pngjs';
import { readWiring, writeFirmware } from './pico/firmware.js';
import { WIRINGS } from './pico/wirings.js';
import { Ds3231, MS, SECOND, SdCard, VcdWriter, createPanel } from './rig/index.js';
import { DRIVER, SPWM_CHIPS, makeCardImage, readPack } from './rig/index.js';
import { START_NS } from './rig/board.js';
import { openCardImage } from './rig/card-image.js';
import { FAULTS, faultEndNs, scheduleFault } from './rig/faults.js';
import { loadMemory, saveMemory } from './rig/memory.js';
import { scratchFolder } from './rig/scratch.js';
import { runWithPort } from './rig/serial-port.js';

const FAULT_LINES = Object.entries(FAULTS).map(([name, { help, value }]) => {
  const usual = value === undefined ? '' : ` (${value})`;
  return `  ${name.padEnd(22)}${help}${usual}`;
});

const USAGE = `usage: scripts/emulate BOARD PACK [options]

Plays PACK (a SIGN.DMD, its folder, or a card's .img) from an emulated card on the board's real
firmware. BOARD is one that dmdpack boards lists, or a profile's .yaml file.

  --from-flash    put the pack into flash, with no card; a board with no card's pins always does
  --ms N          play N ms from the first frame shown (1000)
  -o FILE.png     write the last whole picture, as preview --plain draws it
  --vcd FILE      write the panel's pins from power-up, for PulseView or GTKWave
  --json          print the figures as JSON
  --at TIME       fit a clock chip set to TIME, such as 2026-03-29T01:30:00Z
  --port LINK     make LINK a serial port to the board; plays until stopped, unless --ms is given
  --memory FILE   keep the board's saved values and settings in FILE: ending a run is a power cut
  --image FILE    run this firmware in place of the one that scripts/firmware builds
  --chip NAME     hold an S-PWM panel to what this chip needs, and not to what its profile says
  --timeout S     give up after S real seconds
  --fault NAME[=N][@MS]
                  give a model this fault, MS after power-up (0). May be given many times

Faults, with their usual N:

${FAULT_LINES.join('\n')}

Exit status: 0 played; 1 did not play, or broke a rule of the panel or card; 2 wrong usage.`;

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const BOARDS = ['uno', ...Object.keys(WIRINGS)];
const PROFILE = /\.ya?ml$/i;
const DEFAULT_MS = 1000;
/** With --port and --ms, the time that a sender has to make a dark board show something. */
const PORT_START_NS = 120 * SECOND;
const ISO_TIME = /^20\d\d-\d\d-\d\dT\d\d:\d\d(:\d\d)?(Z|[+-]\d\d:\d\d)$/;
const FAULT = /^([^=@]+)(?:=(\d+(?:\.\d+)?))?(?:@(\d+(?:\.\d+)?))?$/;

class UsageError extends Error {}

function positive(values, name) {
  const number = Number(values[name]);
  if (name in values && !(number > 0 && Number.isFinite(number))) {
    throw new UsageError(`--${name} takes a number above 0, not '${values[name]}'`);
  }
  return name in values ? number : undefined;
}

function readFault(text) {
  const [, name, value, ms = 0] = text.match(FAULT) ?? [];
  if (!name) {
    throw new UsageError(`--fault takes NAME[=N][@MS], such as card-stall=200@500, not '${text}'`);
  }
  if (!Object.hasOwn(FAULTS, name)) {
    throw new UsageError(`there is no fault '${name}'; --help lists them`);
  }
  if (value && FAULTS[name].value === undefined) {
    throw new UsageError(`the fault ${name} takes no number`);
  }
  return { name, value: value ? Number(value) : FAULTS[name].value, ns: ms * MS };
}

/** A marking may be in any case and have a package suffix, as in a profile. */
function readChip(marking) {
  const names = Object.keys(SPWM_CHIPS);
  const name = names.find((each) => new RegExp(`^${each}(?!\\d)`, 'i').test(marking));
  if (!name) {
    throw new UsageError(`--chip takes ${names.join(', ')}, not '${marking}'`);
  }
  return name;
}

function readArguments() {
  const texts = ['ms', 'vcd', 'at', 'port', 'memory', 'image', 'chip', 'timeout'];
  const options = {
    ...Object.fromEntries(texts.map((name) => [name, { type: 'string' }])),
    output: { type: 'string', short: 'o' },
    fault: { type: 'string', multiple: true },
    'from-flash': { type: 'boolean' },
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
  if (positionals.length !== 2 || !(BOARDS.includes(board) || PROFILE.test(board))) {
    throw new UsageError(`give a board and one pack; a board is a profile, or ${BOARDS.join(', ')}`);
  }
  if (board === 'uno' && values['from-flash']) {
    throw new UsageError('the uno has no room for a sign in its flash');
  }
  if ('at' in values && !(ISO_TIME.test(values.at) && Date.parse(values.at))) {
    throw new UsageError(`--at takes a time such as 2026-03-29T01:30:00Z, not '${values.at}'`);
  }
  const chip = 'chip' in values ? readChip(values.chip) : undefined;
  const ms = positive(values, 'ms') ?? (values.port ? Infinity : DEFAULT_MS);
  const faults = (values.fault ?? []).map(readFault);
  return { ...values, board, pack, chip, ms, faults, timeoutS: positive(values, 'timeout') };
}

function openPack(path) {
  const file = existsSync(path) && statSync(path).isDirectory() ? join(path, 'SIGN.DMD') : path;
  if (!existsSync(file)) {
    throw new Error(`${file} does not exist; dmdpack build makes it (give one tile of a wall)`);
  }
  try {
    return Object.assign(readPack(file), { path: file });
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

function buildIfStale(board, family, image) {
  const sources = ['core', `boards/${family}`].map((part) => join(ROOT, 'firmware-player', part));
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

/** The runner's `image` and `wiring`, and whether the pack is in flash. */
function prepareFirmware({ board, image, 'from-flash': asked }, pack, runner) {
  if (board === 'uno') {
    return { image: image ?? buildIfStale(board, board, runner.defaultImage) };
  }
  const wiring = WIRINGS[board] ?? readWiring(board);
  const bare = wiring.microcontroller === 'rp2350' ? 'pico2' : 'pico';
  const fromFlash = asked || !wiring.card;
  if (image) {
    return { image, wiring, fromFlash };
  }
  const built = buildIfStale(bare, 'pico', runner.imageFor(wiring));
  const asItComes = board === bare && !fromFlash;
  return { image: asItComes ? built : writeFirmware(board, fromFlash && pack), wiring, fromFlash };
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

function giveUpAt(board, realMs) {
  if (performance.now() > realMs) {
    const reached = Math.round(board.nowNs / MS);
    throw new Error(`the run reached its time limit after ${reached} emulated ms`);
  }
  board.at(board.nowNs + MS, () => giveUpAt(board, realMs));
}

async function play(board, { port, ms, faults }) {
  const endNs = () => (board.panel.frames[0]?.ns ?? PORT_START_NS) + ms * MS;
  if (port) {
    await runWithPort(board, port, endNs);
    if (board.nowNs >= endNs()) {
      board.runToFirstFrame(0);
    }
  } else {
    board.runToFirstFrame(START_NS + Math.max(0, ...faults.map(faultEndNs)));
    board.runUntil(endNs());
  }
}

async function emulate(options) {
  const { pack, card } = openCard(options.pack);
  if (options.output) {
    accessSync(dirname(options.output), constants.W_OK);
  }
  if (options.chip && pack.drive.driver !== DRIVER.spwm) {
    throw new UsageError(`--chip is for S-PWM panels, and ${options.pack} is for another kind`);
  }
  const runner = await import(`./${options.board === 'uno' ? 'uno' : 'pico'}/runner.js`);
  const { image, wiring, fromFlash } = prepareFirmware(options, pack, runner);
  const panel = createPanel(pack, SPWM_CHIPS[options.chip]);
  const trace = options.vcd ? new VcdWriter(options.vcd, panel) : null;
  const board = runner.createBoard({
    image,
    wiring,
    panel,
    card: new SdCard(fromFlash ? null : card),
    rtc: options.at ? new Ds3231(new Date(options.at)) : undefined,
  });
  if (options.memory) {
    loadMemory(board, options.memory);
  }
  options.faults.forEach((fault) => scheduleFault(board, fault));
  if (options.timeoutS) {
    giveUpAt(board, performance.now() + options.timeoutS * 1000);
  }
  try {
    await play(board, options);
  } finally {
    trace?.close();
    if (options.memory) {
      saveMemory(board, options.memory);
    }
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
