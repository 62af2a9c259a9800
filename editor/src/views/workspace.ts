/** One sign being edited: the bar across the top, its files and its preview. */
import type { Catalog, Compiler, Project, Sign } from '../compiler/types';
import { Builder } from '../project/builder';
import type { Draft, SaveState } from '../project/draft';
import { exportProject } from '../project/export';
import { takeIn } from '../project/intake';
import { portableName } from '../project/text';
import { keepThumbnail } from '../project/thumbnail';
import { button, fill, h, saveFile } from '../ui/dom';
import type { Arrival } from '../ui/drop';
import { causeOf } from '../ui/format';
import { icon } from '../ui/icons';
import { toast } from '../ui/toast';
import { offerDownloads } from './downloads';
import { FilesPane } from './files';
import { PreviewPane } from './preview';
import { CAN_SEND, sendToBoard } from './send';

const SAVE_LABELS: Record<SaveState, string> = {
  saved: 'Saved in this browser',
  saving: 'Saving…',
  full: 'Not saved',
  refused: 'Not saved',
};

const SAVE_FAULTS: Partial<Record<SaveState, string>> = {
  full: 'This browser’s storage is full, so your changes will be lost when this tab closes.',
  refused: 'This browser will not store your sign, so your changes will be lost when this tab closes.',
};

/** The height that a dropped font is sized for while there is no sign to measure. */
const USUAL_HEIGHT = 16;

export class Workspace {
  readonly element: HTMLElement;
  readonly draft: Draft;
  readonly #compiler: Compiler;
  readonly #builder: Builder;
  readonly #preview: PreviewPane;
  readonly #closing = new AbortController();
  #catalog: Catalog | null = null;

  /** `choose` is given the files that the user picks, which may be a zip. */
  constructor(compiler: Compiler, draft: Draft, choose: (files: File[]) => unknown) {
    const until = this.#closing.signal;
    const files = new FilesPane(draft, choose, until);
    const preview = new PreviewPane(compiler, ({ path, offset }) => files.reveal(path, offset), until);
    this.draft = draft;
    this.#compiler = compiler;
    this.#preview = preview;
    this.#builder = new Builder(compiler, draft, until);
    this.#builder.progress.watch((share) => preview.showProgress(share));
    this.#builder.build.watch((build) => {
      if (build) {
        files.showBuild(build);
        preview.showBuild(build);
      }
    });
    void compiler.catalog().then(({ value }) => (this.#catalog = files.catalog = preview.catalog = value));
    keepThumbnail(draft, preview.playback);
    this.element = h('main', { class: 'workspace' }, this.#bar(), this.#saveAlert(), files.element, preview.element);
  }

  close(): void {
    this.#closing.abort();
  }

  async add(arrivals: readonly Arrival[]): Promise<void> {
    for (const arrival of arrivals) {
      const height = this.#preview.playback.sign.value?.height ?? USUAL_HEIGHT;
      try {
        if (await takeIn(this.draft, arrival, { program: this.#preview.program, height })) {
          this.#preview.expectNewPage();
        }
      } catch (error) {
        toast(`${arrival.path} is not added: ${causeOf(error)}.`, { kind: 'error' });
      }
    }
  }

  async saveZip(): Promise<void> {
    const project = this.draft.project.value;
    const { zip, missing } = await exportProject(this.#compiler, this.#catalog, project);
    saveFile(`${portableName(project.name)}.zip`, zip);
    if (missing.length > 0) {
      toast(`The zip lacks ${missing.join(' and ')}, which could not be loaded.`, { kind: 'error' });
    }
  }

  #bar(): HTMLElement {
    const { draft } = this;
    const name: HTMLInputElement = h('input', {
      class: 'name',
      'aria-label': 'Name of the sign',
      maxlength: 80,
      oninput: () => draft.rename(name.value || 'Untitled'),
      onblur: () => (name.value = draft.project.value.name),
    });
    const saved = h('span', { class: 'saved' });
    draft.project.watch((project) => {
      document.title = `${project.name} · dmdpack`;
      if (document.activeElement !== name || !document.hasFocus()) {
        name.value = project.name;
      }
    }, this.#closing.signal);
    draft.state.watch((state) => {
      saved.textContent = SAVE_LABELS[state];
      saved.dataset.state = state;
    }, this.#closing.signal);
    return h(
      'header',
      {},
      h('a', { class: 'button plain', href: '#' }, icon('back'), 'All signs'),
      name,
      saved,
      button({}, () => this.saveZip(), icon('folder'), 'Save as zip'),
      CAN_SEND && button({}, () => this.#send(), icon('plug'), 'Send to board'),
      button({ class: 'primary' }, () => this.#download(), icon('download'), 'Download'),
    );
  }

  #saveAlert(): HTMLElement {
    const alert = h('div', { class: 'alert', role: 'alert' });
    this.draft.state.watch((state) => {
      const fault = SAVE_FAULTS[state];
      const rescue = button({}, () => this.saveZip(), 'Save as zip now');
      fill(alert, ...(fault ? [icon('warning'), h('span', {}, fault), rescue] : []));
    }, this.#closing.signal);
    return alert;
  }

  /** The sign as it is now written: never an older one that the preview still shows. */
  async #finished(): Promise<{ project: Project; sign: Sign } | null> {
    const { project, sign } = await this.#builder.settled();
    if (!sign) {
      toast('The script has an error to mend first.');
    }
    return sign && { project, sign };
  }

  async #download(): Promise<void> {
    const finished = await this.#finished();
    const catalog = this.#catalog ?? (await this.#compiler.catalog()).value;
    if (finished && catalog && !document.querySelector('dialog')) {
      offerDownloads(this.#compiler, catalog, finished.project, finished.sign);
    }
  }

  async #send(): Promise<void> {
    const { sign } = (await this.#finished()) ?? {};
    if (sign) {
      await sendToBoard(this.#compiler, sign);
    }
  }
}
