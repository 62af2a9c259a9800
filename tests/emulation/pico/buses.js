// Wires the card to four pins, which an SPI block or PIO 1 may drive. It adds the time that each
// transfer takes, and the checks of set-up that rp2040js does not make.
import { CardPins } from '../rig/card-wires.js';

const [FUNCTION_SPI, FUNCTION_PIO1] = [1, 7];
const SPI_OVERRUN = 1;
const SPI_DMA_BOTH_WAYS = 3;

/** The pins of each block, from the datasheet's table of functions. */
const SPI_PINS = [
  { clock: [2, 6, 18, 22], mosi: [3, 7, 19, 23], miso: [0, 4, 16, 20] },
  { clock: [10, 14, 26], mosi: [11, 15, 27], miso: [8, 12, 24, 28] },
];

/** With SPH clear, the PL022 lifts its own chip select between frames, for this many clocks. */
const MODE_0_GAP_CLOCKS = 1.5;
const SYNCHRONISER_CYCLES = 2;
/** From a state machine's edge to its input: the pads both ways, and the 14 ns that a card may take. */
const ROUND_TRIP_NS = 26;
const KEPT_LEVELS = 16;
const SIGNALS = ['select', 'clock', 'mosi', 'miso'];

const listens = (pin) => pin.inputEnable && pin.pullupEnabled && !pin.outputEnable;

function connectSpi(chip, index, { card, pins, fault, nowNs }) {
  const spi = chip.spi[index];
  const signals = Object.keys(SPI_PINS[index]);
  const reaches = signals.every((name) => SPI_PINS[index][name].includes(pins[name]));
  let reply = 0;
  const alarm = chip.clock.createAlarm(() => {
    spi.completeTransmit(reply);
    if (spi.intRaw & SPI_OVERRUN) {
      fault('spi-overrun', 'a frame came with the receive FIFO full');
    }
  });
  spi.onTransmit = (frame) => {
    const wired =
      reaches &&
      signals.every((name) => chip.gpio[pins[name]].functionSelect === FUNCTION_SPI) &&
      listens(chip.gpio[pins.miso]);
    if (!wired || !spi.enabled || spi.spiMode !== 0 || spi.dmaControl !== SPI_DMA_BOTH_WAYS) {
      fault('spi-set-up', `SPI${index} is not enabled in mode 0 on its pins, with DMA and a pull-up`);
    }
    const hz = spi.clockFrequency;
    const ns = nowNs();
    reply = spi.dataBits === 16 ? card.exchange(frame >> 8, ns, hz) << 8 : 0;
    reply |= card.exchange(frame & 0xff, ns, hz);
    alarm.schedule(((spi.dataBits + MODE_0_GAP_CLOCKS) * 1e9) / hz);
  };
}

/** Edge by edge. A machine reads the level that MISO had some time before. */
function connectPio(chip, { card, pins, fault, nowNs }) {
  const wires = new CardPins(card);
  const [select, clock, mosi, miso] = SIGNALS.map((name) => chip.gpio[pins[name]]);
  const history = { times: new Float64Array(KEPT_LEVELS), levels: 0xffff, count: 0 };
  const drives = (pin) => pin.functionSelect === FUNCTION_PIO1 && pin.outputEnable;
  let lastClock = 0;
  const change = ({ pinValues: levels }) => {
    if (!drives(clock)) {
      return;
    }
    const level = (levels >> pins.clock) & 1;
    if (level && !lastClock && !(drives(mosi) && listens(miso))) {
      fault('spi-set-up', 'PIO 1 does not have the card on its pins, with a pull-up');
    }
    lastClock = level;
    const out = wires.change(Number(select.outputValue), level, (levels >> pins.mosi) & 1, nowNs());
    if (out !== (history.levels & 1)) {
      history.levels = (history.levels << 1) | out;
      history.times[++history.count % KEPT_LEVELS] = chip.clock.nanos;
    }
  };
  const read = () => {
    const lagNs = ROUND_TRIP_NS + card.options.misoDelayNs + (SYNCHRONISER_CYCLES * 1e9) / chip.clkSys;
    let back = 0;
    const changedNs = () => history.times[(history.count - back) % KEPT_LEVELS];
    while (back < KEPT_LEVELS - 1 && changedNs() > chip.clock.nanos - lagNs) {
      back++;
    }
    return (history.levels >> back) & 1;
  };
  const pio = chip.pio[1];
  for (const machine of pio.machines) {
    const usual = () => Reflect.get(Object.getPrototypeOf(machine), 'inPins', machine);
    const get = () => (machine.inBase === pins.miso ? read() : usual());
    Object.defineProperty(machine, 'inPins', { get });
  }
  pio.onPinsChanged = change;
  select.addListener(() => change(pio));
}

/** `parts.pins` is `{ select, clock, mosi, miso }`. */
export function connectCard(chip, parts) {
  SPI_PINS.forEach((_, index) => connectSpi(chip, index, parts));
  connectPio(chip, parts);
}
