// Firmware as `dmdpack firmware` writes it, and the way between a profile and the rig's wiring.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { runTool, scratchFolder } from '../rig/scratch.js';
import { dmdpack } from '../rig/signs.js';
import { UNWIRED, WIRINGS } from './wirings.js';

const KEYS = ['menu', 'up', 'down', 'back'];
const UNITS = { kB: 1 << 10, MB: 1 << 20 };

/** For a built-in board or a profile's file, with `pack` in flash if given. Gives the UF2's path. */
export function writeFirmware(board, pack) {
  const path = join(scratchFolder(), 'sign.uf2');
  runTool(dmdpack, ['firmware', '--board', board, ...(pack ? ['--sign', pack.path] : []), '-o', path]);
  return path;
}

/** The bench's options for a built-in board, on its maker's wiring. */
export const fromCard = (board) => ({ firmware: writeFirmware(board), wiring: WIRINGS[board] });
export const fromFlash = (board, pack) => ({
  firmware: writeFirmware(board, pack),
  wiring: WIRINGS[board],
  image: null,
});

/** Writes the profile that a user would for `wiring`, and gives its path. */
export function writeProfile(wiring) {
  const { flashBytes, keys, triggers, ledActiveLow, ...same } = { ...UNWIRED, ...wiring };
  const profile = {
    ...same,
    flash: `${flashBytes / UNITS.kB}kB`,
    ...(keys.length > 0 && { keys: Object.fromEntries(keys.map((pin, at) => [KEYS[at], pin])) }),
    ...(triggers.length > 0 && { inputs: triggers }),
    ...(ledActiveLow && { led_on: 'low' }),
  };
  const path = join(scratchFolder(), 'board.yaml');
  writeFileSync(path, JSON.stringify(profile));
  return path;
}

/** A user's board is taken to be wired as `dmdpack boards` says of its profile. */
export function readWiring(profile) {
  const text = runTool(dmdpack, ['boards', profile]);
  const value = (key) => new RegExp(`^${key}: (.*)`, 'm').exec(text)?.[1] ?? '';
  const pins = (key) => Array.from(value(key).matchAll(/GP(\d+)/g), ([, pin]) => Number(pin));
  const named = (key) =>
    Object.fromEntries(Array.from(value(key).matchAll(/(\w+): GP(\d+)/g), ([, name, pin]) => [name, Number(pin)]));
  const each = (keys, read) => keys.filter(value).map((key) => [key, read(key)]);
  const [, size, unit] = /(\d+)(\w+)/.exec(value('flash')) ?? [];
  if (!size || !value('microcontroller').startsWith('rp')) {
    throw new Error(`${profile} is not for an RP2040 or RP2350; give the board uno instead`);
  }
  return {
    microcontroller: value('microcontroller'),
    flashBytes: size * UNITS[unit],
    lanes: pins('lanes'),
    addresses: pins('addresses'),
    ledActiveLow: value('led_on') === 'low',
    ...Object.fromEntries(each(['clock', 'latch', 'enable', 'led'], (key) => pins(key)[0])),
    ...Object.fromEntries(each(['card', 'uart', 'i2c'], named)),
  };
}
