// The circuits that turn lines A to E into a selected row, one for each address scheme.
import { ADDRESS_PINS, PIN_A, PIN_B, PIN_C } from './pins.js';

export const NO_ROW = -1;
export const MANY_ROWS = -2;

const MAX_ROWS = 64;
const GROUP_ROWS = 8;
const GROUP_SHIFT = 3;

const linesFor = (count) => 2 ** Math.ceil(Math.log2(count)) - 1;

/** The one set bit among the low `rows` bits of a BigInt. */
function onlyRow(bits, rows) {
  const selected = BigInt.asUintN(rows, bits);
  if (selected === 0n) {
    return NO_ROW;
  }
  return selected & (selected - 1n) ? MANY_ROWS : Math.round(Math.log2(Number(selected)));
}

const shiftIn = (bits, selected) => BigInt.asUintN(MAX_ROWS, (bits << 1n) | (selected ? 1n : 0n));

/** A register that shifts as A rises. It powers up with every row selected, the worst case. */
function rowShifter(dataPin, selectedLevel, enablePin = 0) {
  let bits = -1n;
  return (word, changed) => {
    if (word & changed & PIN_A && (word & enablePin) === enablePin) {
      bits = shiftIn(bits, Boolean(word & dataPin) === selectedLevel);
    }
    return bits;
  };
}

function binary(rows) {
  const pins = linesFor(rows);
  return (word) => ((word & pins) < rows ? word & pins : NO_ROW);
}

function direct(rows) {
  return (word) => onlyRow(BigInt(~word & ADDRESS_PINS), rows);
}

/** A 74HC595 with its two clocks tied, so that its outputs are one clock behind. */
function shiftAb(rows) {
  const shift = rowShifter(PIN_B, false);
  let outputs = -1n;
  let inside = -1n;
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
  let bits = 0n;
  return (word, changed) => {
    if (word & changed & PIN_A && word & PIN_B) {
      bits = shiftIn(bits, word & PIN_C);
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
