/** Pause, and the pages of the loop that is playing, each as wide as it is long. */
import type { Frame, LoopPage, Sign } from '../compiler/types';
import type { Outline, PageSource } from '../script/outline';
import { button, fill, h } from '../ui/dom';
import { formatSeconds } from '../ui/format';
import { icon } from '../ui/icons';
import type { Playback } from './playback';

/** With more, each would be too narrow to press. */
const MAX_PAGES_SHOWN = 60;

export class Timeline {
  readonly element: HTMLElement;
  readonly #playback: Playback;
  readonly #reveal: (source: PageSource) => void;
  readonly #pages = h('div', { class: 'pages', role: 'group', 'aria-label': 'Pages' });
  readonly #slider = h('input', { type: 'range', min: 0, value: 0, 'aria-label': 'Frame' });
  readonly #time = h('span', { class: 'time' });
  #outline: Outline | null = null;
  /** What the buttons were made for. */
  #shown: string | null = null;

  /** `reveal` shows a page in its script. */
  constructor(playback: Playback, reveal: (source: PageSource) => void) {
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
    this.#shown = null;
  }

  goToLastPage(): void {
    const frame = this.#playback.frame.value;
    const pages = this.#playback.sign.value?.pages ?? [];
    const last = pages.findLast(({ program }) => program === pages[frame?.page ?? -1]?.program);
    if (frame && last) {
      this.#goToPage(frame.loopFrames - last.frames, last.frames);
    }
  }

  /** Goes to the middle of a page, where its effects are over, or to its start if the sign is running. */
  #goToPage(startFrame: number, frames: number): void {
    this.#playback.seekInLoop(startFrame + (this.#playback.running.value ? 0 : Math.floor(frames / 2)));
  }

  #follow(frame: Frame | null): void {
    const sign = this.#playback.sign.value;
    if (!frame || !sign) {
      return;
    }
    const shown = [frame.playing, ...frame.loop.map(({ page }) => page)].join();
    if (shown !== this.#shown) {
      this.#shown = shown;
      const idle = h('span', { class: 'quiet' }, frame.playing ? 'The menu is open' : 'Nothing plays at this time');
      fill(this.#pages, ...(frame.page === null ? [idle] : this.#pageButtons(sign, frame.loop)));
    }
    for (const page of this.#pages.querySelectorAll('button')) {
      page.setAttribute('aria-current', String(page.dataset.key === String(frame.page)));
    }
    this.#slider.max = String(Math.max(0, frame.loopFrames - 1));
    this.#slider.valueAsNumber = frame.loopFrame;
    this.#time.textContent = `${formatSeconds(frame.loopFrame / sign.fps)} / ${formatSeconds(frame.loopFrames / sign.fps)}`;
  }

  #pageButtons(sign: Sign, loop: readonly LoopPage[]): HTMLElement[] {
    if (loop.length > MAX_PAGES_SHOWN) {
      return [h('span', { class: 'quiet' }, `Over ${MAX_PAGES_SHOWN} pages`)];
    }
    return loop.map(({ page: index, startFrame }, position) => {
      const frames = sign.pages[index]?.frames ?? 0;
      const source = this.#outline?.pages[index];
      const title = `Page ${position + 1}${source?.title ? `: ${source.title}` : ''}`;
      const choose = (): void => {
        this.#goToPage(startFrame, frames);
        if (source) {
          this.#reveal(source);
        }
      };
      const element = button(
        { title, 'aria-label': title, 'data-key': index },
        choose,
        h('b', {}, `${position + 1}`),
        source?.title,
      );
      element.style.flexGrow = String(frames);
      return element;
    });
  }
}
