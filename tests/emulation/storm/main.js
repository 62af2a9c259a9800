// The program behind scripts/storm.
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { MS } from '../rig/index.js';
import { TARGETS, defaultImageOf } from '../targets.js';
import { KINDS } from './plan.js';
import { describeFailure, faultsOf, runSeed } from './run.js';

const USAGE = `usage: scripts/storm [options]

Gives each board, with each of its drivers, random faults of the card, the panel and the I2C bus.

  --faults N      go on to further seeds until there have been this many in all (1000)
  --seed N        the first seed (1). With --faults 1, only that one is run
  --board NAME    only this board
  --driver NAME   only this driver
  --images DIR    run the firmware in this folder, in place of that in build/firmware

Exit status: 0 every fault was survived; 1 not; 2 wrong usage.`;

const NAME_WIDTH = 22;

/** The Uno's emulator is about that much faster, so each target takes about as long. */
const shareOf = ({ board }) => (board === 'uno' ? 7 : 1);

function readOptions() {
  const names = ['faults', 'seed', 'board', 'driver', 'images'];
  const options = Object.fromEntries(names.map((name) => [name, { type: 'string' }]));
  const { values } = parseArgs({ options: { ...options, help: { type: 'boolean', short: 'h' } } });
  const whole = (name, usual) => {
    if (!/^[1-9]\d*$/.test(values[name] ?? usual)) {
      throw new Error(`--${name} takes a whole number above 0, not '${values[name]}'`);
    }
    return Number(values[name] ?? usual);
  };
  const isWanted = (target) => (key) => (values[key] ?? target[key]) === target[key];
  const targets = TARGETS.filter((target) => ['board', 'driver'].every(isWanted(target)));
  if (targets.length === 0) {
    throw new Error(`the boards and their drivers are: ${TARGETS.map(nameOf).join(', ')}`);
  }
  return { ...values, targets, faults: whole('faults', 1000), seed: whole('seed', 1) };
}

const nameOf = ({ board, driver }) => `${board} ${driver}`;

/** Returns the bursts of all the seeds that it took. */
function storm(target, { faults, targets, seed: firstSeed, images }) {
  const parts = images && { image: join(images, basename(defaultImageOf(target))) };
  const shares = targets.map(shareOf).reduce((sum, share) => sum + share);
  const wanted = (faults * shareOf(target)) / shares;
  const bursts = [];
  for (let seed = firstSeed; bursts.flatMap(faultsOf).length < wanted; seed++) {
    bursts.push(...runSeed(target, seed, parts));
    if (bursts.at(-1).failure) {
      console.log(`${nameOf(target)}, seed ${seed}: ${describeFailure(bursts.at(-1))}`);
    }
  }
  return bursts;
}

const count = (holds) => (bursts) => bursts.filter(holds).length;

const COLUMNS = {
  faults: (bursts) => bursts.flatMap(faultsOf).length,
  bursts: (bursts) => bursts.length,
  played: count(({ failure, recoveryNs }) => !failure && recoveryNs >= 0),
  'dropped frames': count(({ failure, dropsFrames }) => !failure && dropsFrames),
  blinked: count(({ failure, code }) => !failure && code),
  failed: count(({ failure }) => failure),
  'slowest recovery, ms': (bursts) =>
    Math.round(Math.max(...bursts.map(({ recoveryNs = 0 }) => recoveryNs)) / MS),
};

function printRow(name, bursts) {
  const cell = ([title, figure]) => `${figure(bursts)}`.padStart(title.length);
  console.log(name.padEnd(NAME_WIDTH) + Object.entries(COLUMNS).map(cell).join('  '));
}

/** Each row is printed as soon as it is known, since a storm is long. Returns all the bursts. */
function stormAll(options) {
  console.log(''.padEnd(NAME_WIDTH) + Object.keys(COLUMNS).join('  '));
  const all = options.targets.flatMap((target) => {
    const bursts = storm(target, options);
    printRow(nameOf(target), bursts);
    return bursts;
  });
  printRow('all', all);
  console.log();
  for (const kind of KINDS) {
    const faults = all.flatMap(faultsOf).filter(({ name }) => name === kind);
    console.log(kind.padEnd(NAME_WIDTH) + `${faults.length}`.padStart('faults'.length));
  }
  return all;
}

let options;
try {
  options = readOptions();
} catch (error) {
  console.error(`storm: error: ${error.message.split(/\.\s/)[0]}\n${USAGE.split('\n')[0]}`);
  process.exit(2);
}
if (options.help) {
  console.log(USAGE);
} else {
  process.exitCode = stormAll(options).some(({ failure }) => failure) ? 1 : 0;
}
