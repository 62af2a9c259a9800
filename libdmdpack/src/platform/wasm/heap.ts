/** Reads and writes a module's memory. Growing it ends every view, so none is kept. */

export interface Allocator {
  readonly memory: WebAssembly.Memory;
  malloc(size: number): number;
  free(address: number): void;
}

export const POINTER_BYTES = 4;

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const encoder = new TextEncoder();

/** With its ending zero. */
export function encodeText(text: string): Uint8Array {
  return encoder.encode(`${text}\0`);
}

export class Heap {
  constructor(private readonly allocator: () => Allocator) {}

  get view(): DataView {
    return new DataView(this.allocator().memory.buffer);
  }

  bytes(address: number, size?: number): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.allocator().memory.buffer, address, size);
  }

  word(address: number): number {
    return this.view.getUint32(address, true);
  }

  setWord(address: number, word: number): void {
    this.view.setUint32(address, word, true);
  }

  text(address: number): string {
    const rest = this.bytes(address);
    return decoder.decode(rest.subarray(0, rest.indexOf(0)));
  }

  /** A list that ends with NULL. */
  texts(address: number): string[] {
    const texts = [];
    for (let at = address; this.word(at) !== 0; at += POINTER_BYTES) {
      texts.push(this.text(this.word(at)));
    }
    return texts;
  }

  /** From malloc; 0 when memory runs out. */
  newText(text: string): number {
    const bytes = encodeText(text);
    const address = this.allocator().malloc(bytes.length);
    if (address !== 0) {
      this.bytes(address).set(bytes);
    }
    return address;
  }
}
