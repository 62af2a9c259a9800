/** A sign that is being worked on. Every change is saved at once, and none overwrites another tab's. */
import type { Files, Project } from '../compiler/types';
import { child, parseTree, textOf } from '../script/tree';
import { Signal } from '../signal';
import { readSign, type SignRecord, writeSign } from './store';
import { decodeText, scriptOf, WESTERN } from './text';

export interface NamedProject extends Project {
  readonly name: string;
}

/** `full` and `refused` are the ways in which a save fails. */
export type SaveState = 'saved' | 'saving' | 'full' | 'refused';

function newId(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join('-');
}

function failureOf(error: unknown): SaveState {
  return error instanceof Error && error.name === 'QuotaExceededError' ? 'full' : 'refused';
}

export class Draft {
  /** It changes when a clash with another tab makes this draft a copy. */
  readonly id: Signal<string>;
  readonly project: Signal<NamedProject>;
  readonly state = new Signal<SaveState>('saved');
  #revision: number;
  #savedFiles: Files;
  #saving: Promise<void> | null = null;

  /** With no `record` it is a new sign. */
  constructor(project: NamedProject, record?: SignRecord) {
    this.id = new Signal(record?.id ?? newId());
    this.project = new Signal(project);
    this.#revision = record?.revision ?? 0;
    this.#savedFiles = record ? project.files : new Map();
    if (!record) {
      void this.save();
    }
  }

  /** Null if it is not Unicode, and so cannot be changed. */
  get scriptText(): string | null {
    const { script, files } = this.project.value;
    return decodeText(files.get(script) ?? new Uint8Array());
  }

  /** That of tables that are not Unicode: the script's `encoding`, if the browser has it. */
  get tableEncoding(): string {
    try {
      return new TextDecoder(textOf(child(parseTree(scriptOf(this.project.value)), 'encoding')) ?? WESTERN).encoding;
    } catch {
      return WESTERN;
    }
  }

  rename(name: string): void {
    this.#change({ name });
  }

  /** `bytes` of undefined removes the file. */
  setFile(path: string, bytes: Uint8Array | undefined): void {
    const files = new Map(this.project.value.files);
    if (bytes) {
      files.set(path, bytes);
    } else {
      files.delete(path);
    }
    this.#change({ files });
  }

  /** Takes up what another tab has saved, unless there are changes here. */
  async refresh(): Promise<void> {
    const stored = await readSign(this.id.value).catch(() => null);
    if (stored && stored.record.revision > this.#revision && this.state.value === 'saved') {
      this.#revision = stored.record.revision;
      this.#savedFiles = stored.files;
      this.project.value = { name: stored.record.name, script: stored.record.script, files: stored.files };
    }
  }

  /** Never fails: `state` says how it went. */
  save(): Promise<void> {
    return (this.#saving ??= this.#saveUntilCurrent());
  }

  async #saveUntilCurrent(): Promise<void> {
    if (this.state.value === 'saved') {
      this.state.value = 'saving';
    }
    // A change that comes during a write gets a write of its own, even if that one fails.
    let tried: NamedProject;
    let state: SaveState;
    do {
      tried = this.project.value;
      state = await this.#write(tried).then((): SaveState => 'saved', failureOf);
    } while (tried !== this.project.value);
    this.#saving = null;
    this.state.value = state;
  }

  #change(change: Partial<NamedProject>): void {
    this.project.value = { ...this.project.value, ...change };
    void this.save();
  }

  /** If another tab has saved first, it writes nothing, and makes the draft a copy that is still to be written. */
  async #write({ name, script, files }: NamedProject): Promise<void> {
    const record = { id: this.id.value, name, script, revision: this.#revision + 1, modifiedMs: Date.now() };
    if (await writeSign(record, files, this.#savedFiles)) {
      this.#revision = record.revision;
      this.#savedFiles = files;
      return;
    }
    this.#revision = 0;
    this.#savedFiles = new Map();
    this.project.value = { ...this.project.value, name: `${name} (copy)` };
    this.id.value = newId();
  }
}
