/** Turns what the browser can decode into PNG or WebP, which every dmdpack reads with no other program. */
import { animatedWebp } from './webp';

/** Wider than nearly any sign, so that the compiler only ever has to shrink it. */
const PICTURE_SIDE = 1024;

const VIDEO_SIDE = 256;
const VIDEO_FPS = 15;
export const MAX_VIDEO_SECONDS = 30;

/** A canvas of that shape whose longer side is `side`. */
function newCanvas(width: number, height: number, side: number): CanvasRenderingContext2D {
  const canvas = document.createElement('canvas');
  const scale = side / Math.max(width, height);
  canvas.width = Math.max(1, Math.round(width * scale));
  canvas.height = Math.max(1, Math.round(height * scale));
  const context = canvas.getContext('2d');
  if (!context) {
    throw new Error('there is no canvas');
  }
  context.imageSmoothingQuality = 'high';
  return context;
}

async function encode(
  context: CanvasRenderingContext2D,
  source: CanvasImageSource,
  type: string,
): Promise<Uint8Array<ArrayBuffer>> {
  const { canvas } = context;
  context.clearRect(0, 0, canvas.width, canvas.height);
  context.drawImage(source, 0, 0, canvas.width, canvas.height);
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve, type, 0.92));
  if (blob?.type !== type) {
    throw new Error(`this browser cannot write ${type}`);
  }
  return new Uint8Array(await blob.arrayBuffer());
}

export async function pictureToPng(file: Blob): Promise<Uint8Array> {
  const picture = await createImageBitmap(file);
  const { width, height } = picture;
  return encode(newCanvas(width, height, Math.min(PICTURE_SIDE, Math.max(width, height))), picture, 'image/png');
}

/** As an image, an SVG runs no script and loads nothing. */
export async function svgToPng(file: Blob): Promise<Uint8Array> {
  const reader = new FileReader();
  reader.readAsDataURL(new Blob([file], { type: 'image/svg+xml' }));
  await new Promise((resolve) => (reader.onloadend = resolve));
  const image = new Image();
  image.src = reader.result as string;
  await image.decode();
  const context = newCanvas(image.naturalWidth || 1, image.naturalHeight || 1, PICTURE_SIDE);
  return encode(context, image, 'image/png');
}

function when(video: HTMLVideoElement, event: 'onloadeddata' | 'onseeked'): Promise<unknown> {
  return new Promise((resolve, reject) => {
    video[event] = resolve;
    video.onerror = () => reject(new Error('this browser cannot decode it'));
  });
}

/** `cut` says that the video was longer than MAX_VIDEO_SECONDS. */
export async function videoToWebp(
  file: Blob,
  onProgress: (share: number) => void,
): Promise<{ bytes: Uint8Array; cut: boolean }> {
  const video = document.createElement('video');
  video.muted = true;
  video.preload = 'auto';
  video.src = URL.createObjectURL(file);
  try {
    await when(video, 'onloadeddata');
    const { videoWidth: width, videoHeight: height } = video;
    if (width === 0) {
      throw new Error('this browser cannot decode its picture');
    }
    const context = newCanvas(width, height, Math.min(VIDEO_SIDE, Math.max(width, height)));
    // A recording may not state its length, which is then known only once its end is reached.
    const count = (): number => Math.max(1, Math.round(Math.min(video.duration, MAX_VIDEO_SECONDS) * VIDEO_FPS));
    const frames: Uint8Array[] = [];
    while (frames.length < count()) {
      video.currentTime = (frames.length + 0.5) / VIDEO_FPS;
      await when(video, 'onseeked');
      frames.push(await encode(context, video, 'image/webp'));
      onProgress(frames.length / count());
    }
    return { bytes: animatedWebp(frames, context.canvas, VIDEO_FPS), cut: video.duration > MAX_VIDEO_SECONDS };
  } finally {
    URL.revokeObjectURL(video.src);
  }
}
