/** Joins still WebP files into an animation, as the WebP Container Specification (RFC 9649) lays it out. */

const RIFF_HEADER_BYTES = 12;
const CHUNK_HEADER_BYTES = 8;
const HAS_ANIMATION = 0x02;
const HAS_ALPHA = 0x10;
const DO_NOT_BLEND = 0x02;

function join(parts: readonly ArrayLike<number>[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    joined.set(part, offset);
    offset += part.length;
  }
  return joined;
}

function littleEndian(value: number, length: number): number[] {
  return Array.from({ length }, (_, index) => (value >>> (8 * index)) & 0xff);
}

/** Every body here has an even length, and so needs no padding. */
function chunk(name: string, ...parts: ArrayLike<number>[]): Uint8Array {
  const body = join(parts);
  return join([new TextEncoder().encode(name), littleEndian(body.length, 4), body]);
}

/** The chunks of a still file that hold its pixels. */
function pixelChunks(still: Uint8Array): Uint8Array[] {
  const view = new DataView(still.buffer, still.byteOffset);
  const chunks: Uint8Array[] = [];
  for (let offset = RIFF_HEADER_BYTES; offset < still.length;) {
    const size = view.getUint32(offset + 4, true);
    const end = offset + CHUNK_HEADER_BYTES + size + (size % 2);
    if (['ALPH', 'VP8 ', 'VP8L'].includes(String.fromCharCode(...still.subarray(offset, offset + 4)))) {
      chunks.push(still.subarray(offset, end));
    }
    offset = end;
  }
  return chunks;
}

export function animatedWebp(
  stills: readonly Uint8Array[],
  { width, height }: { width: number; height: number },
  fps: number,
): Uint8Array {
  const size = [...littleEndian(width - 1, 3), ...littleEndian(height - 1, 3)];
  const topLeft = new Uint8Array(6);
  const clearBackgroundAndEndlessLoop = new Uint8Array(6);
  const startMs = (index: number): number => Math.round((index * 1000) / fps);
  const frames = stills.map((still, index) => {
    const duration = littleEndian(startMs(index + 1) - startMs(index), 3);
    return chunk('ANMF', topLeft, size, duration, [DO_NOT_BLEND], ...pixelChunks(still));
  });
  return chunk(
    'RIFF',
    new TextEncoder().encode('WEBP'),
    chunk('VP8X', littleEndian(HAS_ANIMATION | HAS_ALPHA, 4), size),
    chunk('ANIM', clearBackgroundAndEndlessLoop),
    ...frames,
  );
}
