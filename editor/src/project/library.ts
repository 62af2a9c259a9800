/** All of the user's signs: those in the store, and those that it would not take. */
import { Draft, type NamedProject } from './draft';
import { deleteSign, listSigns, readSign } from './store';

export interface Listing {
  readonly id: string;
  readonly name: string;
  /** Null while it has changes that are not saved. */
  readonly modifiedMs: number | null;
}

export class Library {
  /** These exist nowhere else, so they stay here when another sign is opened. */
  readonly #unsaved = new Set<Draft>();

  get hasUnsavedWork(): boolean {
    return this.#unsaved.size > 0;
  }

  async saveAll(): Promise<void> {
    await Promise.all([...this.#unsaved].map((draft) => draft.save()));
  }

  /** The newest first. */
  async list(): Promise<Listing[]> {
    await this.saveAll();
    const stored = await listSigns().catch(() => []);
    return [
      ...[...this.#unsaved].map(({ id, project }) => ({ id: id.value, name: project.value.name, modifiedMs: null })),
      ...stored.filter(({ id }) => !this.#findUnsaved(id)).sort((a, b) => b.modifiedMs - a.modifiedMs),
    ];
  }

  /** Adds a sign beside the others, under a name that none of them has. */
  async create(project: NamedProject): Promise<Draft> {
    const taken = new Set((await this.list()).map(({ name }) => name));
    let name = project.name;
    for (let number = 2; taken.has(name); number++) {
      name = `${project.name} ${number}`;
    }
    if (isSecureContext) {
      // Asks the browser not to clear the store when the disk is short of room.
      navigator.storage.persist().catch(() => false);
    }
    return this.#track(new Draft({ ...project, name }));
  }

  async open(id: string): Promise<Draft | null> {
    const unsaved = this.#findUnsaved(id);
    if (unsaved) {
      return unsaved;
    }
    const stored = await readSign(id).catch(() => null);
    if (!stored) {
      return null;
    }
    const { record, files } = stored;
    return this.#track(new Draft({ name: record.name, script: record.script, files }, record));
  }

  async delete(id: string): Promise<void> {
    const unsaved = this.#findUnsaved(id);
    if (unsaved) {
      this.#unsaved.delete(unsaved);
    }
    await deleteSign(id).catch((error: unknown) => {
      if (!unsaved) {
        throw error;
      }
    });
  }

  #findUnsaved(id: string): Draft | undefined {
    return [...this.#unsaved].find((draft) => draft.id.value === id);
  }

  #track(draft: Draft): Draft {
    draft.state.watch((state) => (state === 'saved' ? this.#unsaved.delete(draft) : this.#unsaved.add(draft)));
    return draft;
  }
}
