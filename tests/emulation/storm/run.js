// One seed's storm on one board, and the verdict on it.
import { paddedCardImage } from '../rig/card-faults.js';
import { FAULTS, faultEndNs, scheduleFault } from '../rig/faults.js';
import { Ds3231, MS, SECOND, SdCard } from '../rig/index.js';
import { cardImage } from '../rig/signs.js';
import { movingSign, powerUp } from '../targets.js';
import { planBursts } from './plan.js';

const RECOVERY_NS = 2 * SECOND;
const PICTURES_IN_TURN = 3;

/** On a slow clock a large sign drops frames. It is playing if it shows this many a second. */
const MIN_FPS = 5;

/** Longer than any group of flashes and the pause that ends it. */
const BLINK_NS = 6 * SECOND;
const CODE_NO_CARD = 1;

/** No card takes longer than this to get over a fault, unless the host keeps restarting it. */
const LONGEST_FAULT_NS = 2 * SECOND;

/** A Pico plays a small file from RAM, where few faults reach. One seed in four has that. */
const SMALL_FILE_SEEDS = 4;

/** Seeds take these in turn. All but 'hc' are addressed by the byte. */
const CARD_KINDS = ['v1', 'hc', 'v2'];

const signs = new Map();

function signOf(target) {
  if (!signs.has(target)) {
    const pack = movingSign(target);
    signs.set(target, { pack, small: cardImage(pack), large: paddedCardImage(pack) });
  }
  return signs.get(target);
}

/** `parts` replaces any of the runner's. */
export function stormBoard(target, seed, parts) {
  const { pack, small, large } = signOf(target);
  const kind = CARD_KINDS[seed % CARD_KINDS.length];
  const card = new SdCard(seed % SMALL_FILE_SEEDS === 0 ? small : large, { kind });
  return powerUp(target, pack, { card, rtc: new Ds3231(new Date('2031-05-06T07:08Z')), ...parts });
}

/** Whether the last few pictures all came after `ns`, each the one that follows the one before. */
function playsSince({ panel }, ns) {
  const last = panel.frames.slice(-PICTURES_IN_TURN);
  const follows = ({ record }, at) =>
    at === 0 || record === panel.pack.records[last[at - 1].record]?.next;
  return last.length === PICTURES_IN_TURN && last[0].ns >= ns && last.every(follows);
}

/** Gives the faults, and runs to the end of the last. Returns a function that gives that time. */
function inject(board, burst) {
  const startNs = board.nowNs;
  faultsOf(burst).forEach((fault) => scheduleFault(board, { ...fault, ns: startNs + fault.ns }));
  const endNs = startNs + Math.max(...burst.events.map(faultEndNs));
  board.runUntil(endNs);
  // Glitches wait for the card's next clocks. Those of too fast a clock are the player's to end.
  const cardDecides = !Number.isFinite(board.card.options.maxHz);
  const cardEndNs = () => Math.min(board.card.faultEndNs, endNs + LONGEST_FAULT_NS);
  return () => (cardDecides ? Math.max(endNs, cardEndNs()) : endNs);
}

/** The code of the first whole group of flashes from now on, if the LED has flashed since `ns`. */
function readBlinkCode(board, ns) {
  if (!board.ledChanges.some((change) => change.lit && change.ns >= ns)) {
    return 0;
  }
  board.runFor(BLINK_NS, () => board.blinkCode() > 0);
  return board.blinkCode();
}

/** Returns an object with one of `recoveryNs`, `dropsFrames`, `code` and `failure`. */
function weather(board, burst) {
  // Earlier bursts' codes are forgotten, but not a flash that is still lit.
  board.ledChanges = board.ledChanges.slice(-1).filter(({ lit }) => lit);
  const endNs = inject(board, burst);
  const plays = () => playsSince(board, endNs());
  board.runUntil(Infinity, () => plays() || board.nowNs > endNs() + RECOVERY_NS);
  if (plays()) {
    return { recoveryNs: board.nowNs - endNs() };
  }
  const lastSecond = board.panel.frames.filter(({ ns }) => ns > board.nowNs - SECOND);
  if (lastSecond.length >= MIN_FPS) {
    return { dropsFrames: true };
  }
  // Every other fault has passed, or is one that a player can play with.
  const code = readBlinkCode(board, endNs());
  if (burst.trait?.name === 'card-out' && code === CODE_NO_CARD) {
    return { code };
  }
  return { failure: `no play 2 s after the last fault, and ${code ? `code ${code}` : 'no code'}` };
}

function findHarm(board) {
  const wrong = board.panel.frames.filter(({ record }) => record < 0).slice(0, 1);
  const when = ({ ns }) => `at ${(ns / MS).toFixed(3)} ms`;
  return [
    ...wrong.map((frame) => `a wrong frame ${when(frame)}`),
    ...board.report().violations.map((broken) => `${broken.rule} ${when(broken)}`),
  ];
}

/** Returns each burst, up to the first with a `failure`, with its `startNs` and its outcome. */
export function runStorm(board, bursts) {
  const results = [];
  for (const burst of bursts) {
    const startNs = board.nowNs;
    const outcome = weather(board, burst);
    const failure = [outcome.failure ?? [], findHarm(board)].flat().join('; ');
    results.push({ ...burst, startNs, ...outcome, failure });
    if (failure) {
      break;
    }
    if (burst.trait) {
      FAULTS[burst.trait.name].undo(board);
    }
  }
  return results;
}

export function runSeed(target, seed, parts) {
  return runStorm(stormBoard(target, seed, parts), planBursts(target, seed));
}

export const faultsOf = ({ trait, events }) => (trait ? [trait, ...events] : events);

/** The failure, and its burst as scripts/emulate takes faults. */
export function describeFailure(result) {
  const faults = faultsOf(result).map(({ name, value, ns }) => {
    const ms = ((result.startNs + ns) / MS).toFixed(3);
    return `${name}${value === undefined ? '' : `=${value}`}@${ms}`;
  });
  return `${result.failure}; its burst was ${faults.join(' ')}`;
}
