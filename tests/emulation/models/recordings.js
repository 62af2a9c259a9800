// The S-PWM recordings, and the word that each one's driver makes of a sample, from their headers.

/** `word(sample, lane)` fills `bits` bits down from `topBit`, and may have more below them. */
const shifted = (bits, topBit) => ({
  bits,
  topBit,
  word: (v) => (v >> (8 - bits)) << (topBit + 1 - bits),
});

const RGB565 = {
  ...{ bits: 8, topBit: 15 },
  word: (v, lane) =>
    257 * (lane % 3 === 1 ? (259 * (v >> 2) + 33) >> 6 : (527 * (v >> 3) + 23) >> 6),
};

/** On lanes B1 and R2 that driver takes its lowest bit from the wrong place. */
const DMD_STM32_2024 = {
  ...{ bits: 4, topBit: 15 },
  word(v, lane) {
    const grey = lane === 2 || lane === 3 ? ((v >> 4) & 14) | ((v >> 6) & 1) : v >> 4;
    return (grey << 12) + (grey & 1) * 0x0fff;
  },
};

export const GREYS = {
  icn2053: RGB565,
  'icn2053.chain2': RGB565,
  fm6353: shifted(4, 13),
  'fm6353.d24': DMD_STM32_2024,
  'fm6353.k': shifted(8, 15),
  fm6363: shifted(8, 15),
  'fm6363.d24': DMD_STM32_2024,
  'fm6363.d26': shifted(4, 12),
  fm6373: shifted(8, 15),
  'fm6373.128x64': shifted(8, 15),
  'fm6373.d26': shifted(4, 13),
  dp3264: shifted(4, 12),
  'dp3264.chain2': shifted(4, 12),
  icnd2055: shifted(4, 12),
  icnd1065l: shifted(8, 15),
  'icnd1065l.d26': shifted(4, 11),
  sm16380sh: shifted(8, 15),
  'sm16380sh.d26': shifted(4, 12),
};
