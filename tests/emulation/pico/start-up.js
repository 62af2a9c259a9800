// The slowest flash chip and crystal that the SDK's board headers know of. An image that suits
// these starts on any RP2040 board.

const [SSI, XOSC] = [0x18000, 0x40024];
const PLAIN_READ_COMMAND = 0x03;
const [FRAME_FORMAT_BITS, COMMAND_SHIFT] = [3 << 21, 24];
const MIN_FLASH_DIVIDER = 4;
const CRYSTAL_START_MS = 64;
const CRYSTAL_KHZ = 12000;
const CYCLES_PER_COUNT = 256;

/** Call it once the clocks have been set up. */
export function checkStartUp(chip, fault) {
  const ssi = chip.peripherals[SSI];
  const plain = !(ssi.crtlr0 & FRAME_FORMAT_BITS);
  if (!plain || ssi.spictlr0 >>> COMMAND_SHIFT !== PLAIN_READ_COMMAND) {
    fault('flash-mode', 'the flash is read by a command that not every chip has');
  } else if (ssi.baudr < MIN_FLASH_DIVIDER) {
    fault('flash-mode', `the flash's clock is divided by only ${ssi.baudr}`);
  }
  checkCrystal(chip, fault);
}

export function checkCrystal(chip, fault) {
  const waitMs = (chip.peripherals[XOSC].startup * CYCLES_PER_COUNT) / CRYSTAL_KHZ;
  if (waitMs < CRYSTAL_START_MS) {
    fault('crystal-start', `the crystal gets ${Math.round(waitMs)} ms to start`);
  }
}
