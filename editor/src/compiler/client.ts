/**
 * Starts the compiler from the folder that editor/wasm/build writes. A page that is opened from a
 * file can fetch nothing, so all of it comes in scripts, each of which leaves a parcel on its element.
 */
import { newCompiler } from './compiler';
import { type Assets, once } from './supplies';
import { drawSvg } from './svg';
import type { Compiler } from './types';

/** That of core.js. Every other is files, one after another, gzipped and in base64. */
interface Core {
  readonly worker: string;
  readonly scripts: Record<string, [name: string, size: number][]>;
}

function loadParcel(url: string): Promise<unknown> {
  const script = document.createElement('script');
  return new Promise((resolve, reject) => {
    script.src = url;
    script.addEventListener('load', () => resolve('parcel' in script ? script.parcel : undefined));
    script.addEventListener('error', () => reject(new Error(`cannot load ${url}, a part of the editor`)));
    document.head.append(script);
  }).finally(() => script.remove());
}

function unpack(base64: string): Promise<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) {
    bytes[index] = text.charCodeAt(index);
  }
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).arrayBuffer();
}

async function openAssets(folder: string): Promise<Assets> {
  const { worker, scripts } = (await loadParcel(`${folder}core.js`)) as Core;
  const workerUrl = URL.createObjectURL(new Blob([worker], { type: 'text/javascript' }));
  const loaders = new Map<string, Assets['load']>();
  for (const [script, files] of Object.entries(scripts)) {
    const contents = once(async () => unpack((await loadParcel(folder + script)) as string));
    let end = 0;
    for (const [name, size] of files) {
      const start = end;
      end += size;
      loaders.set(name, async () => new Uint8Array((await contents()).slice(start, start + size)));
    }
  }
  return {
    sizes: new Map(Object.values(scripts).flat()),
    load: (name) => loaders.get(name)?.(name) ?? Promise.reject(new Error(`the editor has no ${name}`)),
    newWorker: () => new Worker(workerUrl),
    draw: drawSvg,
  };
}

/** `folder` is relative to the page, and ends with a slash. */
export function startCompiler(folder: string): Compiler {
  return newCompiler(() => openAssets(folder));
}
