/** Which screen is showing. The address names the open sign, so a reload or the Back button returns to it. */
import type { Compiler } from './compiler/types';
import type { NamedProject } from './project/draft';
import type { Example } from './project/examples';
import { importProject } from './project/import';
import { Library } from './project/library';
import { fill, h } from './ui/dom';
import { type Arrival, asArrivals } from './ui/drop';
import { causeOf, errorText } from './ui/format';
import { toast } from './ui/toast';
import { gallery } from './views/gallery';
import { askForDisplay } from './views/new-sign';
import { Workspace } from './views/workspace';

export class App {
  readonly element = h('div', { class: 'app' });
  readonly library = new Library();
  workspace: Workspace | null = null;
  readonly #compiler: Compiler;
  #visit = new AbortController();

  constructor(compiler: Compiler) {
    this.#compiler = compiler;
  }

  /** Shows what the address names. */
  async route(): Promise<void> {
    this.#visit.abort();
    const { signal } = (this.#visit = new AbortController());
    const choose = (files: File[]): Promise<void> => this.receive(Promise.resolve(asArrivals(files)));
    const id = location.hash.slice(1);
    const draft = id === '' ? null : await this.library.open(id);
    const start = (example: Example): Promise<void> => this.#start(example);
    const home = draft ? null : await gallery(this.library, { start, open: choose });
    if (signal.aborted) {
      return;
    }
    document.querySelector('dialog')?.close();
    document.title = 'dmdpack: make an LED sign';
    this.workspace?.close();
    this.workspace = draft && new Workspace(this.#compiler, draft, choose);
    fill(this.element, this.workspace?.element ?? home);
    scrollTo(0, 0);
    if (id !== '' && !draft) {
      toast('That sign is not in this browser.');
    }
    draft?.id.watch((now) => {
      if (now !== id) {
        history.replaceState(null, '', `#${now}`);
        toast('Another tab has changed this sign. Both versions are kept: this one is now a copy.', { kind: 'error' });
      }
    }, signal);
  }

  /** A whole sign opens beside the others, and never over one. Anything else joins the sign that is open. */
  async receive(arriving: Promise<Arrival[]>): Promise<void> {
    try {
      const arrivals = await arriving;
      const project = await importProject(arrivals, this.workspace?.draft.project.value);
      if (project) {
        await this.#create(project);
      } else if (this.workspace) {
        await this.workspace.add(arrivals);
      } else if (arrivals.length > 0) {
        toast('Choose an example first, and then add your pictures, fonts and tables to it.');
      }
    } catch (error) {
      toast(`That cannot be opened: ${causeOf(error)}.`, { kind: 'error' });
    }
  }

  async #create(project: NamedProject): Promise<void> {
    location.hash = (await this.library.create(project)).id.value;
  }

  async #start(example: Example): Promise<void> {
    this.element.classList.add('waiting');
    const { value: catalog, diagnostics } = await this.#compiler.catalog();
    this.element.classList.remove('waiting');
    if (!catalog) {
      toast(errorText(diagnostics), { kind: 'error' });
    } else if (!document.querySelector('dialog')) {
      askForDisplay(this.#compiler, catalog, example, (project) => this.#create({ ...project, name: example.title }));
    }
  }
}
