/** Draws an SVG on the page, as a worker cannot. As an image, it runs no script and loads nothing. */
import type { Drawing } from './messages';

/** A PNG; empty if the SVG cannot be drawn. */
export async function drawSvg({ svg, width, height, keepsShape }: Drawing): Promise<Uint8Array> {
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' }));
  try {
    await image.decode();
    const scale = Math.min(width / image.naturalWidth, height / image.naturalHeight);
    const within = (side: number): number => Math.max(Math.round(side * scale), 1);
    const canvas = keepsShape
      ? new OffscreenCanvas(within(image.naturalWidth), within(image.naturalHeight))
      : new OffscreenCanvas(width, height);
    canvas.getContext('2d', { willReadFrequently: true })?.drawImage(image, 0, 0, canvas.width, canvas.height);
    return new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer());
  } catch {
    return new Uint8Array();
  } finally {
    URL.revokeObjectURL(image.src);
  }
}
