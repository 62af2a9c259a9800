/** Pause, and the pages of the program that is playing, each as wide as it is long. */
import type { Frame, Sign } from '../compiler/types';
import type { Outline } from '../script/outline';
import { button, fill, h } from '../ui/dom';
import { formatSeconds } from '../ui/format';
import { icon } from '../ui/icons';
import type { Playback } from './playback';

/** With more, each would be too narrow to press. */
const MAX_PAGES_SHOWN = 60;

export class Timeline {
  readonly element: HTMLElement;
  readonly #playback: Playback;
  readonly #reveal: (offset: number) => void;
  readonly #pages = h('div', { class: 'pages', role: 'group', 'aria-label': 'Pages' });
  readonly #slider = h('input', { type: 'range', min: 0, value: 0, 'aria-label': 'Frame' });
  readonly #time = h('span', { class: 'time' });
  #outline: Outline | null = null;
  #program: number | null = null;

  /** `reveal` shows a place in the script. */
  constructor(playback: Playback, reveal: (offset: number) => void) {
    this.#playback = playback;
    this.#reveal = reveal;
    const pause = button({ class: 'round' }, () => (playback.running.value = !playback.running.value));
    playback.running.watch((running) => {
      pause.setAttribute('aria-label', running ? 'Pause' : 'Play');
      fill(pause, icon(running ? 'pause' : 'play'));
    });
    this.#slider.addEventListener('input', () => {
      playback.running.value = false;
      playback.seekInLoop(this.#slider.valueAsNumber);
    });
    playback.frame.watch((frame) => this.#follow(frame));
    this.element = h(
      'div',
      { class: 'timeline' },
      pause,
      button(
        { class: 'plain', 'aria-label': 'Start again', title: 'Start again' },
        () => playback.restart(),
        icon('restart'),
      ),
      h('div', { class: 'track' }, this.#pages, this.#slider),
      this.#time,
    );
  }

  setOutline(outline: Outline): void {
    this.#outline = outline;
    this.#program = null;
  }

  /** Goes to the middle of a page, where its effects are over, or to its start if the sign is running. */
  goToPage(index: number): void {
    const page = this.#playback.sign.value?.pages[index];
    if (page) {
      this.#playback.seekInLoop(page.startFrame + (this.#playback.running.value ? 0 : Math.floor(page.frames / 2)));
    }
  }

  #follow(frame: Frame | null): void {
    const sign = this.#playback.sign.value;
    if (!frame || !sign) {
      return;
    }
    const program = sign.pages[frame.page ?? -1]?.program ?? -1;
    if (program !== this.#program) {
      this.#program = program;
      const idle = h('span', { class: 'quiet' }, frame.playing ? 'The menu is open' : 'No program plays at this time');
      fill(this.#pages, ...(program < 0 ? [idle] : this.#pageButtons(sign, program)));
    }
    for (const page of this.#pages.querySelectorAll('button')) {
      page.setAttribute('aria-current', String(page.dataset.key === String(frame.page)));
    }
    this.#slider.max = String(Math.max(0, frame.loopFrames - 1));
    this.#slider.valueAsNumber = frame.loopFrame;
    this.#time.textContent = `${formatSeconds(frame.loopFrame / sign.fps)} / ${formatSeconds(frame.loopFrames / sign.fps)}`;
  }

  #pageButtons(sign: Sign, program: number): HTMLElement[] {
    const pages = [...sign.pages.entries()].filter(([, page]) => page.program === program);
    if (pages.length > MAX_PAGES_SHOWN) {
      return [h('span', { class: 'quiet' }, `${pages.length} pages`)];
    }
    return pages.map(([index, page], position) => {
      const source = this.#outline?.pages[index];
      const title = `Page ${position + 1}${source?.title ? `: ${source.title}` : ''}`;
      const choose = (): void => {
        this.goToPage(index);
        if (source) {
          this.#reveal(source.offset);
        }
      };
      const element = button(
        { title, 'aria-label': title, 'data-key': index },
        choose,
        h('b', {}, `${position + 1}`),
        source?.title,
      );
      element.style.flexGrow = String(page.frames);
      return element;
    });
  }
}
