// How each board is wired, read from its maker's own source and never from our profiles. Numbers
// are GP pins, and a signal that a board lacks is left out.

const range = (first, count) => Array.from({ length: count }, (_, index) => first + index);

/** What a wiring has unless it says. */
export const UNWIRED = { microcontroller: 'rp2040', flashBytes: 2 << 20, keys: [], triggers: [] };

export const WIRINGS = {
  // docs/pico.md, as released.
  pico: {
    lanes: range(10, 12),
    addresses: range(2, 5),
    enable: 7,
    clock: 8,
    latch: 9,
    card: { select: 22, clock: 26, mosi: 27, miso: 28 },
    uart: { tx: 0, rx: 1 },
    i2c: { sda: 20, scl: 21 },
    keys: [18, 17, 16, 15],
    triggers: [14, 13, 12, 11, 10],
    sound: 19,
    led: 25,
  },
};

// The Pico 2's datasheet: the same pins, another chip and twice the flash.
WIRINGS.pico2 = { ...WIRINGS.pico, microcontroller: 'rp2350', flashBytes: 4 << 20 };

// pimoroni_interstate75.h in the Pico SDK. A card is on the pads INT and A0 to A2.
WIRINGS.interstate75 = {
  lanes: range(0, 6),
  addresses: range(6, 5),
  clock: 11,
  latch: 12,
  enable: 13,
  card: { select: 19, clock: 26, mosi: 27, miso: 28 },
  i2c: { sda: 20, scl: 21 },
  keys: [14, 23],
  led: 17,
  ledActiveLow: true,
};

// micropython/modules_py/interstate75.py in pimoroni/pimoroni-pico: switch B in place of BOOT.
WIRINGS.interstate75w = { ...WIRINGS.interstate75, keys: [14, 15] };

// boards/i75w_rp2350 and modules/rp2350/interstate75.py in pimoroni/interstate75.
WIRINGS['interstate75w-rp2350'] = {
  microcontroller: 'rp2350',
  flashBytes: 4 << 20,
  lanes: range(0, 6),
  addresses: range(6, 5),
  clock: 11,
  latch: 12,
  enable: 13,
  uart: { tx: 16, rx: 17 },
  i2c: { sda: 20, scl: 21 },
  keys: [14, 15, 22],
};

// examples/simple/simple.ino in adafruit/Adafruit_Protomatter, and adafruit_feather_rp2040.h in the
// Pico SDK. A card is on the default SPI, with GP6 as its select.
WIRINGS['feather-rgb-wing'] = {
  flashBytes: 8 << 20,
  lanes: [8, 7, 9, 11, 10, 12],
  addresses: [25, 24, 29, 28],
  clock: 13,
  latch: 1,
  enable: 0,
  card: { select: 6, clock: 18, mosi: 19, miso: 20 },
  i2c: { sda: 2, scl: 3 },
};

// The smart clock demo in jake1164/Pico-RBG-Matrix-P3-64x32. The LED and the UART are the Pico's.
WIRINGS['waveshare-rgb-matrix'] = {
  lanes: [2, 3, 4, 5, 8, 9],
  addresses: [10, 16, 18, 20],
  clock: 11,
  latch: 12,
  enable: 13,
  uart: { tx: 0, rx: 1 },
  i2c: { sda: 6, scl: 7 },
  keys: [15, 21, 19], // Menu, Up and Down
  sound: 27,
  led: 25,
};

// firmware/src/main.rs in cillian64/limelight, at 44654dc.
WIRINGS.limelight = {
  lanes: range(10, 12),
  addresses: range(2, 5),
  enable: 7,
  clock: 8,
  latch: 9,
  shiftersOff: 1,
  led: 26,
};
