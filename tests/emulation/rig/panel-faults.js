// What can go wrong at the panel and on the I2C bus, by name. Each can be applied before the board
// has run, or at any moment after.
import { MS } from './pins.js';

/** These pass, and the board must get over them by itself. */
export const PANEL_FAULTS = {
  'panel-power': {
    help: 'the panel alone has no power for this many ms; at the start, it is powered late',
    value: 300,
    apply: (board, ms) => board.panel.losePower(board.nowNs + ms * MS),
  },
  'i2c-busy': {
    help: 'noise makes a START with no STOP, so the controller takes the bus for busy',
    apply: (board) => (board.i2c.busy = true),
  },
  'i2c-stuck-sda': {
    help: 'a chip falls out of step, and holds SDA low for this many clocks, up to 9',
    value: 8,
    apply: (board, clocks) => board.i2c.holdSda(clocks),
  },
  'i2c-short': {
    help: 'SDA is shorted to ground for this many ms, 1 or more',
    value: 50,
    apply: (board, ms) => board.i2c.shortSda(board.nowNs + ms * MS),
  },
};

/** These last, and no board can see them: the profile has to allow for them. 0 undoes them. */
export const PANEL_TRAITS = {
  'panel-slow-wires': {
    help: 'long wires take this many ns off every pulse to a shift-register panel',
    value: 40,
    apply: (board, ns) => (board.panel.pulseLossNs = ns),
  },
};
