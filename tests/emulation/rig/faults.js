// Every named fault of the models, for scripts/emulate and the storm. sd-faults.js describes a row.
import { PANEL_FAULTS, PANEL_TRAITS } from './panel-faults.js';
import { MS } from './pins.js';
import { CARD_FAULTS } from './sd-faults.js';

export const FAULTS = { ...CARD_FAULTS, ...PANEL_FAULTS, ...PANEL_TRAITS };

/** When a fault is over, if it was given for a time. */
export function faultEndNs({ name, value, ns }) {
  return ns + (FAULTS[name].help.includes('this many ms') ? value * MS : 0);
}

/** Gives the board the fault at the time `ns`, or at once if that has come. */
export function scheduleFault(board, { name, value, ns }) {
  const apply = () => FAULTS[name].apply(board, value);
  if (ns <= board.nowNs) {
    apply();
  } else {
    board.at(ns, apply);
  }
}
