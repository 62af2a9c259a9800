/** What workers need of the page: the module, and files that are fetched or drawn on demand. */
import { DATA, type Drawing, type Need } from './messages';

export const MODULE_NAME = 'editor.wasm';

/** Enough for the pictures of a few versions of a sign. */
const MAX_DRAWING_BYTES = 32 * 1024 * 1024;

export interface Assets {
  /** Of each file that `load` can give, such as "fonts/unifont.otf". */
  readonly sizes: ReadonlyMap<string, number>;
  load(name: string): Promise<Uint8Array<ArrayBuffer>>;
  newWorker(): Worker;
  /** A PNG; empty if the SVG cannot be drawn. */
  draw(drawing: Drawing): Promise<Uint8Array>;
}

/** Makes it once, or again after a failure. */
export function once<T>(make: () => Promise<T>): () => Promise<T> {
  let made: Promise<T> | undefined;
  return () =>
    (made ??= make().catch((error: unknown) => {
      made = undefined;
      throw error;
    }));
}

export class Supplies {
  readonly assets: () => Promise<Assets>;
  readonly module = once(async () => WebAssembly.compile(await (await this.assets()).load(MODULE_NAME)));
  /** By their paths in a worker, oldest first. */
  readonly data = new Map<string, Uint8Array>();
  readonly drawings = new Map<string, Uint8Array>();

  constructor(open: () => Promise<Assets>) {
    this.assets = once(open);
  }

  async get({ path, drawing }: Need): Promise<Uint8Array> {
    const assets = await this.assets();
    const kept = drawing ? this.drawings : this.data;
    const bytes = kept.get(path) ?? (await (drawing ? assets.draw(drawing) : assets.load(path.slice(DATA.length))));
    kept.set(path, bytes);
    let room = MAX_DRAWING_BYTES;
    for (const [name, png] of [...this.drawings].reverse()) {
      room -= png.length;
      if (room < 0) {
        this.drawings.delete(name);
      }
    }
    return bytes;
  }
}
