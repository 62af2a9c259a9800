// Reads little-endian numbers in order, and never past the end.

export class Cursor {
  constructor(bytes, at = 0) {
    this.bytes = bytes;
    this.at = at;
  }

  take(size) {
    if (this.at + size > this.bytes.length) {
      throw new Error('the pack is damaged or cut short; dmdpack verify says where');
    }
    this.at += size;
    return this.bytes.subarray(this.at - size, this.at);
  }

  u8 = () => this.take(1)[0];
  u16 = () => this.take(2).readUInt16LE();
  u32 = () => this.take(4).readUInt32LE();
  i32 = () => this.take(4).readInt32LE();
  text = () => this.take(this.u16()).toString();

  /** Reads named numbers in order; each is given as the name of its type. */
  fields(types) {
    return Object.fromEntries(Object.entries(types).map(([name, type]) => [name, this[type]()]));
  }

  list(count, read) {
    return Array.from({ length: count }, read);
  }
}
