// Each board with each driver that it has, and a small sign for it.
import * as pico from './pico/runner.js';
import { WIRINGS } from './pico/wirings.js';
import { SPWM_CHIPS, SdCard, createPanel } from './rig/index.js';
import { build, cardImage, makePng, randomBytes } from './rig/signs.js';
import * as uno from './uno/runner.js';

const pico2 = {
  createBoard: (parts) => pico.createBoard({ wiring: WIRINGS.pico2, ...parts }),
  defaultImage: pico.imageFor(WIRINGS.pico2),
};
const RUNNERS = { uno, pico, pico2 };
const LOOP_PIXELS = 24;
const NOISE_ROWS = 8;

const CHAIN = [{ panel: 'max7219-fc16', grid: '4x1' }, [32, 8]];

/**
 * FM6126A chips take the shift-register driver down another path, that of its set-up words. The
 * FM6353 and the DP3264 stand for the two ways in which S-PWM chips advance their rows.
 */
const PICO_WALLS = {
  'shift-register': [{ panel: 'hub75-32x16' }, [32, 16]],
  fm6126a: [{ panel: { base: 'hub75-32x16', chip: 'fm6126a' } }, [32, 16]],
  max7219: CHAIN,
  mbi5153: [{ panel: 'dmg1083' }, [78, 78]],
  fm6353: [{ panel: { base: 'hub75-32x16', chip: 'fm6353' } }, [32, 16]],
  dp3264: [{ panel: { base: 'hub75-32x16', chip: 'dp3264' } }, [32, 16]],
};

/** Each of these walls fits in two buffers. */
const WALLS = {
  uno: { 'shift-register': [{ panel: 'p10', grid: '2x1' }, [64, 16]], max7219: CHAIN },
  pico: PICO_WALLS,
  pico2: PICO_WALLS,
};

export const TARGETS = Object.entries(WALLS).flatMap(([board, walls]) =>
  Object.entries(walls).map(([driver, [display, size]]) => ({ board, driver, display, size })),
);

/** A band of noise that scrolls in a loop, so that every tick brings another picture. */
export function movingSign({ display, size: [width, height] }) {
  const random = randomBytes();
  const noise = makePng(width + LOOP_PIXELS, height, (x, y) => (y < NOISE_ROWS ? random() : 0));
  const page = { image: 'noise.png', fit: 'none', scroll: 'left', loop: true };
  return build({ display, fps: 30, pages: [page] }, { 'noise.png': noise });
}

/** `parts` replaces any of the runner's. */
export function powerUp({ board, driver }, pack, parts) {
  const { createBoard, defaultImage } = RUNNERS[board];
  const card = new SdCard(cardImage(pack));
  const panel = createPanel(pack, SPWM_CHIPS[driver]);
  return createBoard({ image: defaultImage, panel, card, ...parts });
}

export const defaultImageOf = ({ board }) => RUNNERS[board].defaultImage;
