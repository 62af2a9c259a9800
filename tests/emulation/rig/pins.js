// The pin word: the levels on the panel's connector, in one integer.

export const PIN_A = 1 << 0;
export const PIN_B = 1 << 1;
export const PIN_C = 1 << 2;
export const PIN_D = 1 << 3;
export const PIN_E = 1 << 4;
export const ADDRESS_PINS = PIN_A | PIN_B | PIN_C | PIN_D | PIN_E;

/** Also the MBI5153's GCLK. */
export const PIN_OE = 1 << 5;
export const PIN_CLOCK = 1 << 6;

/** Also the MBI5153's LE and the MAX7219's LOAD. */
export const PIN_LATCH = 1 << 7;

/** Lane n is bit DATA_SHIFT + n. */
export const DATA_SHIFT = 8;

export const US = 1e3;
export const MS = 1e6;
export const SECOND = 1e9;
