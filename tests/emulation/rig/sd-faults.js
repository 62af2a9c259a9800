// What can be wrong with a card or its wires, by name. Each row has:
//
//   help                 one line, which gives the unit of the value
//   value                a usual one
//   apply(board, value)  at power-up or at any moment
//   undo(board)          only on a lasting trait. Any other row is an event, which ends by itself
//
// A glitch waits for the next clock, and a slow start for the next start. `card.faultEndNs` says
// when the last one that took effect was over.
import { MS, US } from './pins.js';
import { CARD_DEFAULTS } from './sd-card.js';

const event = (help, value, act) => ({
  help,
  value,
  apply: (board, given = value) => act(board.card, given, board.nowNs),
});

const glitch = (help, kind) =>
  event(`${help}, after this many more clocks`, 0, (card, clocks) => card.wires.glitch(kind, clocks));

/** `toOptions(value)` gives the options of the card that it sets. */
const trait = (help, value, toOptions) => ({
  ...event(help, value, (card, given) => Object.assign(card.options, toOptions(given))),
  undo({ card }) {
    Object.keys(toOptions(value)).forEach((name) => (card.options[name] = CARD_DEFAULTS[name]));
  },
});

const clockLimit = (overclockErrorRate) => (mhz) => ({ maxHz: mhz * 1e6, overclockErrorRate });

export const CARD_FAULTS = {
  'card-lose-clock': glitch('the card misses a clock edge', 'lose'),
  'card-gain-clock': glitch('the card sees a stray clock edge', 'gain'),
  'card-flip-mosi': glitch('a bit to the card is flipped', 'mosi'),
  'card-flip-miso': glitch('a bit from the card is flipped', 'miso'),
  'card-flip-cs': glitch('chip select rises for a moment', 'cs'),
  'card-noise': event('one clock in 100 goes wrong, for this many ms', 20, (card, ms, ns) =>
    card.wires.noise(ns + ms * MS),
  ),
  'card-stall': event('the next sector comes this many ms late', 100, (card, ms) =>
    card.stall(ms * MS),
  ),
  'card-read-error': event('the card refuses this many sectors', 1, (card, sectors) => {
    card.refusals = sectors;
  }),
  'card-wedge': event('the card refuses every sector until it is reset', undefined, (card) => {
    card.refusals = Infinity;
  }),
  'card-brown-out': event('the card alone has no power for this many ms', 5, (card, ms, ns) =>
    card.brownOut(ns + ms * MS),
  ),
  'card-out': {
    help: 'the card is out of its socket',
    apply({ card }) {
      card.pulledOut ??= card.image;
      card.remove();
    },
    undo: ({ card }) => card.insert(card.pulledOut),
  },
  'card-slow-start': trait('the card takes this many ms to start', 1500, (ms) => ({
    initNs: ms * MS,
  })),
  'card-ignore-commands': trait('the card ignores this many commands after power-up', 8, (count) => ({
    ignoredCommands: count,
  })),
  'card-miso-high': trait('MISO is high until the first CMD0, and not low', undefined, () => ({
    lowUntilReset: false,
  })),
  'card-no-crc': trait('the card refuses CMD59, which turns CRCs on', undefined, () => ({
    knowsCrcCommand: false,
  })),
  'card-slow-response': trait('each response comes after this many bytes', 15, (bytes) => ({
    responseDelayBytes: bytes,
  })),
  'card-max-clock': trait('above this many MHz, one clock in 100 goes wrong', 13, clockLimit(1e-2)),
  'card-marginal-clock': trait('above this many MHz, one in 50,000 does', 13, clockLimit(2e-5)),
  'card-miso-delay': trait('a level shifter delays MISO by this many ns', 190, (ns) => ({
    misoDelayNs: ns,
  })),
  'card-sector-gap': trait('the card pauses this many microseconds between sectors', 500, (us) => ({
    blockGapNs: us * US,
  })),
};
