/** The right of the workspace: the sign playing, its timeline, its figures, and tabs for the rest. */
import type { Catalog, Compiler, Frame, Project, Sign } from '../compiler/types';
import { BoardControls } from '../preview/controls';
import { Leds } from '../preview/leds';
import { Playback } from '../preview/playback';
import { Timeline } from '../preview/timeline';
import type { Build } from '../project/builder';
import { type Outline, outlineOf, type PageSource } from '../script/outline';
import { fill, h } from '../ui/dom';
import { Tabs } from '../ui/tabs';
import { boardList, figures, needs, WiringView } from './hardware';

const TABS = ['Controls', 'Boards', 'Wiring'];

/** Progress is shown only for a build that takes longer. */
const QUICK_BUILD_MS = 400;

export class PreviewPane {
  readonly element: HTMLElement;
  readonly playback: Playback;
  catalog: Catalog | null = null;
  readonly #timeline: Timeline;
  readonly #controls: BoardControls;
  readonly #wiring: WiringView;
  readonly #progress = h('progress', { max: 1 });
  readonly #building = h('label', { class: 'building', hidden: true }, 'Building', this.#progress);
  readonly #notice = h('p', { class: 'notice', role: 'status' });
  readonly #figures = h('dl', { class: 'figures' });
  readonly #needs = h('ul', { class: 'needs' });
  readonly #tabs = new Tabs('About the sign', (tab) => this.#showTab(tab));
  readonly #panel = h('div', { class: 'panel', role: 'tabpanel', tabindex: 0 });
  #tab = 'Controls';
  #good: { project: Project; sign: Sign; outline: Outline } | null = null;
  #progressTimer = 0;
  #failed = false;
  #wantsLastPage = false;
  #newPageIn: Sign | null = null;

  /** `reveal` shows a page in its script. */
  constructor(compiler: Compiler, reveal: (source: PageSource) => void, until: AbortSignal) {
    const playback = (this.playback = new Playback(compiler.newPlayer()));
    const leds = new Leds();
    this.#timeline = new Timeline(playback, reveal);
    this.#controls = new BoardControls(playback);
    this.#wiring = new WiringView(compiler, until);
    this.element = h(
      'section',
      { class: 'preview', 'aria-label': 'Preview' },
      h('div', { class: 'stage' }, leds.element, this.#building, this.#notice),
      this.#timeline.element,
      this.#figures,
      this.#needs,
      h('div', { class: 'bar' }, this.#tabs.element),
      this.#panel,
    );
    playback.frame.watch((frame) => leds.draw(frame));
    playback.frame.watch((frame) => this.#goToNewPage(frame));
    playback.fault.watch(() => this.#showNotice());
    playback.warning.watch(() => this.#showNotice());
    playback.sign.watch((sign) => this.#showSign(sign));
    until.addEventListener('abort', () => playback.close());
  }

  /** The one that is playing, from 0. */
  get program(): number {
    return this.playback.sign.value?.pages[this.playback.frame.value?.page ?? 0]?.program ?? 0;
  }

  /** The next sign that builds will stand at the last page of the program that is playing. */
  expectNewPage(): void {
    this.#wantsLastPage = true;
  }

  showProgress(share: number | null): void {
    this.element.setAttribute('aria-busy', String(share !== null));
    this.#progress.value = share ?? 0;
    if (share === null) {
      clearTimeout(this.#progressTimer);
      this.#progressTimer = 0;
      this.#building.hidden = true;
    } else {
      this.#progressTimer ||= window.setTimeout(() => (this.#building.hidden = false), QUICK_BUILD_MS);
    }
  }

  showBuild({ project, sign }: Build): void {
    this.#failed = !sign;
    this.#showNotice();
    if (sign) {
      this.#good = { project, sign, outline: outlineOf(project, sign) };
      this.playback.load(sign);
    }
    this.#newPageIn = this.#wantsLastPage ? sign : null;
    this.#wantsLastPage = false;
  }

  #goToNewPage(frame: Frame | null): void {
    const sign = this.#newPageIn;
    if (frame && sign && sign === this.playback.sign.value) {
      this.#newPageIn = null;
      this.#timeline.goToLastPage();
    }
  }

  #showNotice(): void {
    const stale = this.#good
      ? 'This is the last version that worked. The script has an error.'
      : 'The script has an error.';
    const fault = this.#failed ? stale : this.playback.fault.value;
    this.#notice.textContent = fault || this.playback.warning.value;
    this.#notice.classList.toggle('mild', !fault);
  }

  #showSign(sign: Sign | null): void {
    if (sign && sign === this.#good?.sign) {
      this.#timeline.setOutline(this.#good.outline);
      this.#controls.show(sign, this.#good.outline);
      fill(this.#figures, ...figures(sign));
      fill(this.#needs, ...needs(sign));
    }
    this.#showTab(this.#tab);
  }

  #showTab(tab: string): void {
    this.#tab = tab;
    this.#tabs.show(TABS, tab);
    this.#panel.setAttribute('aria-label', tab);
    if (!this.#good) {
      return;
    }
    const { project, sign } = this.#good;
    if (tab === 'Boards') {
      fill(this.#panel, boardList(sign, this.catalog));
    } else if (tab === 'Wiring') {
      fill(this.#panel, this.#wiring.element);
      void this.#wiring.show(project, sign);
    } else {
      fill(this.#panel, this.#controls.element);
    }
  }
}
