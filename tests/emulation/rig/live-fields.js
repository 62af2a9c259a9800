// Which bits of a frame its live fields may change. The rig does not know the time or the values
// that the player has, so it compares pictures outside those bits only.
import { Cursor } from './cursor.js';

const FIELD_LIST_AT = 4 + 20;
const FIELD_ENTRY_BYTES = 8;
const SLOT_BYTES = 32;
const MASK_FIELDS = 16;
const HAS_LEAVING_PATCHES = 1;
const IS_BRANCH = 2;

function readBlock(live, offset) {
  const cursor = new Cursor(live, offset);
  return new Cursor(cursor.take(cursor.u32()));
}

function addPatch(patch, mask) {
  let at = 0;
  while (patch.at < patch.bytes.length) {
    at += patch.u16();
    for (let pairs = patch.u8(); pairs > 0; pairs--) {
      mask[at++] |= patch.take(2)[0];
    }
  }
}

function addSlots(live, offset, mask) {
  const slots = readBlock(live, offset);
  while (slots.at + SLOT_BYTES <= slots.bytes.length) {
    const { flags, steps, modulus, first, stride } = slots.fields({
      ...{ source: 'u8', flags: 'u8', steps: 'u8', stepMs: 'u8', argument: 'u32' },
      ...{ low: 'u32', high: 'u32', divisor: 'u32', modulus: 'u32', first: 'u32', stride: 'u32' },
    });
    if (flags & IS_BRANCH) {
      addSlots(live, first, mask);
      continue;
    }
    const perGlyph = 1 + steps * (flags & HAS_LEAVING_PATCHES ? 2 : 1);
    const patches = stride > 0 ? modulus * perGlyph : 1;
    for (let patch = 0; patch < patches; patch++) {
      addPatch(readBlock(live, first + patch * stride), mask);
    }
  }
}

function addField(live, field, mask) {
  const entryAt = new Cursor(live, FIELD_LIST_AT).u32() + field * FIELD_ENTRY_BYTES;
  addSlots(live, new Cursor(live, entryAt).u32(), mask);
}

/** `live` is the bytes of the LIVE section. */
export function liveMask(live, { firstField, fieldMask }, frameBytes) {
  const mask = Buffer.alloc(frameBytes);
  for (let field = 0; field < MASK_FIELDS; field++) {
    if ((fieldMask >> field) & 1) {
      addField(live, firstField + field, mask);
    }
  }
  return mask;
}
