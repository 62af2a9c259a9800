// Firmware as `dmdpack firmware` writes it, for a bare Pico with another flash chip or card.
import { writeFirmware, writeProfile } from './firmware.js';
import { WIRINGS } from './wirings.js';

export const MB = 1 << 20;

/** With `pack`, if any, in flash; `card` is four pins, or null. Gives the runner's parts. */
export function flashed(pack, options = {}) {
  const { lanes = pack?.drive.lanes ?? 6, flashBytes = 2 * MB, card = WIRINGS.pico.card } = options;
  const { addresses, enable, clock, latch, uart, i2c, led } = WIRINGS.pico;
  const panel = { lanes: WIRINGS.pico.lanes.slice(0, lanes), addresses, enable, clock, latch };
  const wiring = { ...panel, uart, i2c, led, flashBytes, ...(card && { card }) };
  return { firmware: writeFirmware(writeProfile(wiring), pack), wiring };
}
