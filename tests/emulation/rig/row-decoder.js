// The circuits that turn lines A to E into a selected row, one for each address scheme.
import { ADDRESS_PINS, PIN_A, PIN_B, PIN_C } from './pins.js';

export const NO_ROW = -1;
export const MANY_ROWS = -2;

const GROUP_ROWS = 8;
const GROUP_SHIFT = 3;

const linesFor = (count) => 2 ** Math.ceil(Math.log2(count)) - 1;

/** The one set bit among the low `rows` bits. */
function onlyRow(bits, rows) {
  const selected = rows < 32 ? bits & (2 ** rows - 1) : bits;
  if (selected === 0) {
    return NO_ROW;
  }
  return selected & (selected - 1) ? MANY_ROWS : 31 - Math.clz32(selected);
}

/** A register that shifts as A rises. It powers up with every row selected, the worst case. */
function rowShifter(dataPin, selectedLevel, enablePin = 0) {
  let bits = -1;
  return (word, changed) => {
    if (word & changed & PIN_A && (word & enablePin) === enablePin) {
      bits = (bits << 1) | (Boolean(word & dataPin) === selectedLevel ? 1 : 0);
    }
    return bits;
  };
}

function binary(rows) {
  const pins = linesFor(rows);
  return (word) => ((word & pins) < rows ? word & pins : NO_ROW);
}

function direct(rows) {
  return (word) => onlyRow(~word & ADDRESS_PINS, rows);
}

/** A 74HC595 with its two clocks tied, so that its outputs are one clock behind. */
function shiftAb(rows) {
  const shift = rowShifter(PIN_B, false);
  let outputs = -1;
  let inside = -1;
  return (word, changed) => {
    outputs = word & changed & PIN_A ? inside : outputs;
    inside = shift(word, changed);
    return onlyRow(outputs, rows);
  };
}

function shiftAc(rows) {
  const shift = rowShifter(PIN_C, true);
  return (word, changed) => onlyRow(shift(word, changed), rows);
}

/** Drivers of these panels never clear the register, so it must power up empty. */
function walkingOne(rows) {
  let bits = 0;
  return (word, changed) => {
    if (word & changed & PIN_A && word & PIN_B) {
      bits = (bits << 1) | (word & PIN_C ? 1 : 0);
    }
    return onlyRow(bits, rows);
  };
}

function sm5266(rows) {
  const shift = rowShifter(PIN_B, true, PIN_C);
  const group = binary(Math.ceil(rows / GROUP_ROWS));
  return (word, changed) => {
    const inGroup = onlyRow(shift(word, changed), Math.min(rows, GROUP_ROWS));
    const row = group(word >> GROUP_SHIFT) * GROUP_ROWS + inGroup;
    if (inGroup < 0) {
      return inGroup;
    }
    return row >= 0 && row < rows ? row : NO_ROW;
  };
}

const SCHEMES = [binary, direct, shiftAb, shiftAc, walkingOne, sm5266];

/** The lines that a panel has. Its connector may have the others on ground. */
export function addressLines(scheme, rows) {
  const all = PIN_A | PIN_B | PIN_C;
  const groups = linesFor(Math.ceil(rows / GROUP_ROWS)) << GROUP_SHIFT;
  return [linesFor(rows), 2 ** rows - 1, PIN_A | PIN_B, PIN_A | PIN_C, all, all | groups][scheme];
}

/** Returns `(word, changed) => row`, to be called on each change of A to E. */
export function createRowDecoder(scheme, rows) {
  return SCHEMES[scheme](rows);
}
