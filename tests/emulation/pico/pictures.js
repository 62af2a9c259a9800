// The check that a board shows a picture pixel for pixel, and panels made to order for it.
import assert from 'node:assert/strict';

import { build, makePng, play, randomBytes, start } from './bench.js';

/**
 * Plays noise that is exactly the wall's size, and compares each LED with its pixel.
 * `optionsFor(pack)` gives those of `start`.
 */
export function assertShowsSource(display, [width, height], optionsFor = () => ({})) {
  const next = randomBytes(width * height);
  const source = Uint8Array.from({ length: width * height * 3 }, next);
  const script = { display: { gamma: 'linear', ...display }, pages: [{ image: 'noise.png' }] };
  let colors = [0, 1, 2];
  const sample = (pixel, channel) => (colors.includes(channel) ? source[pixel * 3 + channel] : 0);
  const noise = () => makePng(width, height, (x, y, channel) => sample(y * width + x, channel));
  let pack = build(script, { 'noise.png': noise() });
  if (pack.wall.colors.length < colors.length) {
    // With colours that the panel lacks, the compiler might take it for a logo and redraw it.
    colors = pack.wall.colors;
    pack = build(script, { 'noise.png': noise() });
  }
  const board = start(pack, optionsFor(pack));
  const report = play(board, 12);
  const { panel } = board;
  const { bits } = pack.wall;
  assert.equal(panel.leds.length, width * height * colors.length);
  for (const led of panel.leds) {
    const wanted = sample(led.pixel, colors[led.color]) / 255;
    const error = Math.abs(panel.levelOf(panel.shownFields, led) - wanted);
    assert.ok(error <= 0.501 / (2 ** bits - 1), `pixel ${led.pixel} is off by ${error}`);
  }
  assert.equal(report.foreign_frames, 0);
  return board;
}

/** A one-colour panel with `lanes` bands of `addresses` rows. */
export function bandedPanel(lanes, addresses, width, rest) {
  const lines = Array.from({ length: lanes }, (_, lane) => `D${lane}`);
  const map = { lane: `y${addresses}:${lanes}`, addr: `y1:${addresses}`, clock: `x1:${width}` };
  const size = [width, lanes * addresses];
  const panel = { driver: 'shift-register', size: size.join('x'), colors: ['R'], lines, map };
  return [{ panel: { ...panel, ...rest } }, size];
}

/** MBI5153 chips with 6 lanes, 3 chips and 32 scan lines. */
export const SMALL_TILE = [
  {
    panel: {
      base: 'dmg1083',
      size: '48x64',
      electrical_size: '48x64',
      offset: [0, 0],
      lines: ['R1', 'G1', 'B1', 'R2', 'G2', 'B2'],
      map: { lane: 'y32:2 c1:3', addr: 'y1:32', clock: 'x1:16 x16:3' },
      registers: { cfg1: '0xDF4F' },
    },
  },
  [48, 64],
];
