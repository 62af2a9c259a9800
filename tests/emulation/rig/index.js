// The rig's parts under one name.
import { Max7219Panel } from './max7219.js';
import { Mbi5153Panel } from './mbi5153.js';
import { DRIVER } from './pack.js';
import { ShiftRegisterPanel } from './shift-register.js';
import { readProtocol } from './spwm-chips.js';
import { withPlaneFrames } from './spwm-frames.js';
import { SpwmPanel } from './spwm.js';

export { Board } from './board.js';
export { CardImage, makeCardImage } from './card-image.js';
export { CardPins } from './card-wires.js';
export { Ds3231 } from './ds3231.js';
export { DRIVER, readPack } from './pack.js';
export * from './pins.js';
export { runTool, scratchFolder } from './scratch.js';
export { SECTOR_BYTES, SdCard } from './sd-card.js';
export { CARD_FAULTS } from './sd-faults.js';
export { SPWM_CHIPS } from './spwm-chips.js';
export { VcdWriter } from './vcd.js';

const MODELS = {
  [DRIVER.shiftRegister]: ShiftRegisterPanel,
  [DRIVER.mbi5153]: Mbi5153Panel,
  [DRIVER.max7219]: Max7219Panel,
};

const Mbi5153Chain = withPlaneFrames(Mbi5153Panel);

/** The model of the panel that `pack` was built for. An S-PWM panel may be given its `chip`. */
export function createPanel(pack, chip) {
  if (pack.drive.driver === DRIVER.spwm) {
    const isMbi5153 = !chip && readProtocol(pack).isMbi5153;
    return isMbi5153 ? new Mbi5153Chain(pack, pack.drive.clocks) : new SpwmPanel(pack, chip);
  }
  const Model = MODELS[pack.drive.driver];
  if (!Model) {
    throw new Error(`the rig has no model of driver ${pack.drive.driver}`);
  }
  return new Model(pack);
}
