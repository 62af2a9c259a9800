// What a seed stands for: bursts of faults, each with its kind, its value and its moment.
import { FAULTS } from '../rig/faults.js';
import { MS } from '../rig/pins.js';

const BURSTS = 4;
const MAX_EVENTS = 10;
const BURST_NS = 120 * MS;
const TRAIT_SHARE = 0.75;

/**
 * Without CRCs, one flipped bit makes a write of a read whatever the host does. Slow wires to the
 * panel cannot be seen by any board.
 */
const LEFT_OUT = ['card-no-crc', 'panel-slow-wires'];

/** These show only when the card starts, so a brown-out goes with them. */
const START_UP_TRAITS = ['card-slow-start', 'card-ignore-commands', 'card-miso-high'];

/** For a fault that is not here, the value is from 1 to its usual one. */
const RANGES = {
  'card-max-clock': [2, 20],
  'card-marginal-clock': [2, 20],
  'card-slow-start': [20, 1900],
  'card-stall': [1, 400],
  'card-brown-out': [1, 100],
};

/** A glitch comes within a sector's worth of clocks. */
const GLITCH_RANGE = [0, 4096];

export const KINDS = Object.keys(FAULTS).filter((name) => !LEFT_OUT.includes(name));
const TRAITS = KINDS.filter((name) => FAULTS[name].undo);
const EVENTS = KINDS.filter((name) => !FAULTS[name].undo);

/** Numbers from 0 up to 1: a counter through MurmurHash3's finaliser, so near seeds are unlike. */
function randomNumbers(text) {
  const scramble = (number) => {
    const once = Math.imul(number ^ (number >>> 16), 0x85ebca6b);
    const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
    return (twice ^ (twice >>> 16)) >>> 0;
  };
  let state = Buffer.from(text).reduce((hash, byte) => scramble(hash + byte), 0);
  return () => scramble((state += 0x9e3779b9) >>> 0) / 2 ** 32;
}

/** Small values are the likelier, since a long fault costs much time and shows little more. */
function drawValue(name, random) {
  const usual = FAULTS[name].value;
  if (usual === undefined) {
    return undefined;
  }
  const [least, most] = RANGES[name] ?? (usual === 0 ? GLITCH_RANGE : [1, usual]);
  return Math.round(least + (most - least) * random() ** 2);
}

/** A burst is `{ trait, events }`, and a fault `{ name, value, ns }` from the burst's start. */
export function planBursts(target, seed) {
  const random = randomNumbers(`${target.board} ${target.driver} ${seed}`);
  const pick = (names) => names[Math.floor(random() * names.length)];
  const fault = (name, ns) => ({ name, value: drawValue(name, random), ns });
  const event = (name) => fault(name, Math.floor(random() * BURST_NS));
  return Array.from({ length: BURSTS }, (_, index) => {
    const trait = random() < TRAIT_SHARE ? fault(pick(TRAITS), 0) : null;
    const count = 1 + Math.floor(random() * MAX_EVENTS);
    const events = Array.from({ length: count }, () => event(pick(EVENTS)));
    if (index > 0 && START_UP_TRAITS.includes(trait?.name)) {
      events.push(event('card-brown-out'));
    }
    return { trait, events: events.sort((one, other) => one.ns - other.ns) };
  });
}
