// What rp2040js takes for granted and a real chip does not: that a block is out of reset, that a
// PLL is powered and in range, and that the timer has a tick. Each omission becomes a fault.

const RESETS = 0x4000c;
const WATCHDOG = 0x40058;
const TIMER = 0x40054;
const DMA = 0x50000;
const ALL_BLOCKS = 0x1ffffff;

/** The bit in RESETS for each block, by the top 20 bits of its address. */
const RESET_BITS = new Map([
  [DMA, 2],
  [0x40044, 3], // I2C0
  [0x40048, 4], // I2C1
  [0x40014, 5], // IO_BANK0
  [0x4001c, 8], // PADS_BANK0
  [0x50200, 10], // PIO0
  [0x50300, 11], // PIO1
  [0x40028, 12], // PLL_SYS
  [0x4002c, 13], // PLL_USB
  [0x40050, 14], // PWM
  [0x4003c, 16], // SPI0
  [0x40040, 17], // SPI1
  [TIMER, 21],
  [0x40034, 22], // UART0
  [0x40038, 23], // UART1
]);

/** The blocks that do their work at the system's or the peripheral clock. */
const CLOCKED = new Set([DMA, 0x50200, 0x50300, 0x4003c, 0x40040, 0x40034, 0x40038]);

const PLL_POWER_DOWN_BITS = 0x29;
const [MIN_VCO_HZ, MAX_VCO_HZ, MAX_SYSTEM_HZ] = [750e6, 1600e6, 133e6];
const [WATCHDOG_TICK, MICROSECOND_TICKS] = [0x2c, 0x200 | 12];
const DMA_ABORT = 0x444;

function pllWorks(chip, pll) {
  const vcoHz = (chip.xoscFreq / (pll.cs & 0x3f)) * pll.fbdivInt;
  return !(pll.pwr & PLL_POWER_DOWN_BITS) && vcoHz >= MIN_VCO_HZ && vcoHz <= MAX_VCO_HZ;
}

/** Returns `check(address)`, for each access of the CPU to a peripheral. */
export function policeSetUp(chip, fault) {
  const resets = chip.peripherals[RESETS];
  resets.reset = ALL_BLOCKS;
  Object.defineProperty(resets, 'reset_done', { get: () => ~resets.reset & ALL_BLOCKS });

  const watchdog = chip.peripherals[WATCHDOG];
  const writeWatchdog = watchdog.writeUint32.bind(watchdog);
  let ticking = false;
  watchdog.writeUint32 = (offset, value) => {
    ticking = offset === WATCHDOG_TICK ? value === MICROSECOND_TICKS : ticking;
    writeWatchdog(offset, value);
  };

  // As shipped it reads all ones, as if an abort never ended.
  const readDma = chip.dma.readUint32.bind(chip.dma);
  chip.dma.readUint32 = (offset) => (offset === DMA_ABORT ? 0 : readDma(offset));

  let lastClocked = 0;
  return (address) => {
    const block = (address >>> 14) << 2;
    if ((resets.reset >> (RESET_BITS.get(block) ?? 31)) & 1) {
      fault('in-reset', `0x${address.toString(16)} was used while its block was in reset`);
    }
    if (block === TIMER && !ticking) {
      fault('timer-tick', 'the timer was used with no microsecond tick');
    }
    if (block !== lastClocked && CLOCKED.has(block)) {
      lastClocked = block;
      const locked = pllWorks(chip, chip.pllSys) && pllWorks(chip, chip.pllUsb);
      const { periFreq } = chip.clocks;
      if (!locked || chip.clkSys > MAX_SYSTEM_HZ || periFreq === 0 || periFreq > chip.clkSys) {
        fault('clocks', 'a PLL is off, or a clock is outside what the datasheet allows');
      }
    }
  };
}
