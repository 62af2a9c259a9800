// The rig's parts under one name.
import { Max7219Panel } from './max7219.js';
import { Mbi5153Panel } from './mbi5153.js';
import { DRIVER } from './pack.js';
import { ShiftRegisterPanel } from './shift-register.js';

export { Board } from './board.js';
export { CardImage, makeCardImage } from './card-image.js';
export { CardPins } from './card-wires.js';
export { Ds3231 } from './ds3231.js';
export { DRIVER, readPack } from './pack.js';
export * from './pins.js';
export { runTool, scratchFolder } from './scratch.js';
export { SECTOR_BYTES, SdCard } from './sd-card.js';
export { CARD_FAULTS } from './sd-faults.js';
export { VcdWriter } from './vcd.js';

const MODELS = {
  [DRIVER.shiftRegister]: ShiftRegisterPanel,
  [DRIVER.mbi5153]: Mbi5153Panel,
  [DRIVER.max7219]: Max7219Panel,
};

/** The model of the panel that `pack` was built for. */
export function createPanel(pack) {
  const Model = MODELS[pack.drive.driver];
  if (!Model) {
    throw new Error(`the rig has no model of driver ${pack.drive.driver}`);
  }
  return new Model(pack);
}
