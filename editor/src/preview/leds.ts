/** Draws a frame as round LEDs that glow, as large as its box allows. */
import type { Picture } from '../project/store';
import { h } from '../ui/dom';

/** Pixels from one LED to the next. Below the least, dots would only dim the picture. */
const MIN_DOT_PITCH = 3;
const MAX_PITCH = 18;

/** What an LED that is off looks like. */
const UNLIT = 22;

/** Covers all of one LED's square but a disc. */
function maskTile(pitch: number): HTMLCanvasElement {
  const tile = h('canvas', { width: pitch, height: pitch });
  const context = tile.getContext('2d');
  context?.rect(0, 0, pitch, pitch);
  context?.arc(pitch / 2, pitch / 2, pitch * (pitch < 6 ? 0.52 : 0.44), 0, 2 * Math.PI);
  context?.fill('evenodd');
  return tile;
}

export class Leds {
  readonly #canvas = h('canvas', { role: 'img', 'aria-label': 'The sign' });
  readonly #pixels = h('canvas');
  readonly element = h('div', { class: 'leds' }, this.#canvas);
  #picture: Picture | null = null;
  #room = { width: 0, height: 0 };
  #mask: { pitch: number; pattern: CanvasPattern | null } | null = null;

  constructor() {
    new ResizeObserver(([entry]) => {
      this.#room = entry?.contentRect ?? this.#room;
      this.draw(this.#picture);
    }).observe(this.element);
  }

  draw(picture: Picture | null): void {
    this.#picture = picture;
    this.#canvas.hidden = !picture;
    const context = this.#canvas.getContext('2d');
    if (!picture || !context || this.#room.width === 0) {
      return;
    }
    const pitch = this.#resize(picture);
    const { width, height } = this.#canvas;
    this.#putPixels(picture);
    context.save();
    context.imageSmoothingEnabled = pitch < 1;
    context.drawImage(this.#pixels, 0, 0, width, height);
    if (pitch >= MIN_DOT_PITCH) {
      if (this.#mask?.pitch !== pitch) {
        this.#mask = { pitch, pattern: context.createPattern(maskTile(pitch), 'repeat') };
      }
      context.fillStyle = this.#mask.pattern ?? 'transparent';
      context.fillRect(0, 0, width, height);
      context.imageSmoothingEnabled = true;
      context.globalCompositeOperation = 'screen';
      context.globalAlpha = 0.3;
      context.drawImage(this.#pixels, 0, 0, width, height);
    }
    context.restore();
  }

  /** Gives the pitch in the screen's own pixels: a whole number where there are dots, so that all are alike. */
  #resize({ width, height }: Picture): number {
    const most = Math.min(this.#room.width / width, this.#room.height / height, MAX_PITCH) * devicePixelRatio;
    const pitch = most < MIN_DOT_PITCH ? most : Math.floor(most);
    const [across = 1, down = 1] = [width, height].map((side) => Math.max(1, Math.round(side * pitch)));
    if (this.#canvas.width !== across || this.#canvas.height !== down) {
      this.#canvas.width = across;
      this.#canvas.height = down;
    }
    this.#canvas.style.width = `${across / devicePixelRatio}px`;
    return pitch;
  }

  #putPixels({ width, height, colors }: Picture): void {
    const image = new ImageData(width, height);
    for (let pixel = 0; pixel < width * height; pixel++) {
      for (let channel = 0; channel < 3; channel++) {
        image.data[4 * pixel + channel] = Math.max(UNLIT, colors[3 * pixel + channel] ?? 0);
      }
      image.data[4 * pixel + 3] = 255;
    }
    if (this.#pixels.width !== width || this.#pixels.height !== height) {
      this.#pixels.width = width;
      this.#pixels.height = height;
    }
    this.#pixels.getContext('2d')?.putImageData(image, 0, 0);
  }
}
