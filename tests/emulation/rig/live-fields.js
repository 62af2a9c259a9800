// Which bits of a frame its live fields may change. The rig does not know the time or the values
// that the player has, so it compares pictures outside those bits only.
import { Cursor } from './cursor.js';

const FIELD_LIST_AT = 4 + 20;
const FIELD_ENTRY_BYTES = 8;
const SLOT_BYTES = 32;
const MASK_FIELDS = 16;
const HAS_LEAVING_PATCHES = 1;
const IS_BRANCH = 2;
const MESSAGES_PREFIX_BYTES = 8;
const BOXES_AT = 16;
const LEDS_AT = 51;
const BOX_BYTES = 64;
const LED_ROW_BYTES = 8;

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

function addMessageBox(section, header, box, mask) {
  const clamp = (value, most) => Math.min(Math.max(value, 0), most);
  const [left, right] = [box.x, box.x + box.width].map((x) => clamp(x, header.width));
  const [top, bottom] = [box.y, box.y + box.height].map((y) => clamp(y, header.height));
  for (let row = top * header.leds; row < bottom * header.leds; row++) {
    const rows = new Cursor(section, header.ledRows + LED_ROW_BYTES * row);
    const [first, columns] = [rows.u32(), rows.u32()];
    for (let x = left; x < right; x++) {
      const lowest = (first + section.readUInt32LE(columns + 4 * x)) >>> 0;
      for (let bit = 0; bit < header.bits && lowest < mask.length * 8; bit++) {
        const at = lowest + bit * header.bitStep;
        mask[at >> 3] |= 0x80 >> at % 8;
      }
    }
  }
}

/** Adds the boxes of a record's messages. `stored` is the bytes of the MESG section. */
export function addMessages(stored, { firstField, fieldMask }, mask) {
  const section = stored.subarray(MESSAGES_PREFIX_BYTES);
  const header = new Cursor(section, BOXES_AT).fields({
    ...{ boxes: 'u32', boxCount: 'u32', ledRows: 'u32', x: 'u16', y: 'u16' },
    ...{ width: 'u16', height: 'u16', bitStep: 'i32' },
  });
  Object.assign(header, new Cursor(section, LEDS_AT).fields({ leds: 'u8', bits: 'u8' }));
  for (let index = 0; index < header.boxCount; index++) {
    const box = new Cursor(section, header.boxes + index * BOX_BYTES).fields({
      ...{ field: 'u16', font: 'u16', look: 'u32', x: 'i32', y: 'i32' },
      ...{ width: 'u16', height: 'u16' },
    });
    const bit = box.field - firstField;
    if (bit >= 0 && bit < MASK_FIELDS && (fieldMask >> bit) & 1) {
      addMessageBox(section, header, box, mask);
    }
  }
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
