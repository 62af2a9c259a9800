/** The left of the workspace: a tab for each file, the file itself, and what the compiler says is wrong. */
import type { Catalog, Diagnostic } from '../compiler/types';
import type { Build } from '../project/builder';
import type { Draft } from '../project/draft';
import { baseName, decodeText, encodeText, folderOf, kindOf, plainPath, readText, WESTERN } from '../project/text';
import type { Knowledge } from '../script/assist';
import { TextEditor } from '../script/editor';
import { isPartOfScript, Sources } from '../script/includes';
import type { Schema } from '../script/schema';
import { button, chooseFiles, fill, h, saveFile, withCode } from '../ui/dom';
import { formatBytes } from '../ui/format';
import { icon } from '../ui/icons';
import { Tabs } from '../ui/tabs';
import { toast } from '../ui/toast';

const MAX_PROBLEMS_SHOWN = 50;

/** A larger file would make typing slow. */
const MAX_TEXT_BYTES = 2e6;

function isForTyping(path: string): boolean {
  return ['script', 'table'].includes(kindOf(path));
}

export class FilesPane {
  readonly element: HTMLElement;
  catalog: Catalog | null = null;
  readonly #draft: Draft;
  readonly #editor: TextEditor;
  readonly #tabs = new Tabs('Files', (path) => this.#select(path));
  readonly #viewer = h('div', { class: 'viewer' });
  readonly #typing: HTMLElement;
  readonly #problems = h('ul', { class: 'problems', 'aria-label': 'Problems', 'aria-live': 'polite' });
  readonly #remove = button(
    { class: 'plain', 'aria-label': 'Remove this file', title: 'Remove this file' },
    () => this.#removeFile(),
    icon('bin'),
  );
  #path: string;
  #diagnostics: readonly Diagnostic[] = [];

  constructor(draft: Draft, add: (files: File[]) => unknown, until: AbortSignal) {
    this.#draft = draft;
    this.#path = draft.project.value.script;
    this.#editor = new TextEditor(
      (path) => this.#knowledge(path),
      (path, text) => this.#write(path, text),
    );
    this.#typing = h('div', { class: 'typing' }, this.#editor.element);
    this.element = h(
      'section',
      { class: 'files', 'aria-label': 'Script and files' },
      h(
        'div',
        { class: 'bar' },
        this.#tabs.element,
        this.#remove,
        button(
          { class: 'plain', title: 'Or drop pictures, fonts and tables on the page' },
          () => chooseFiles(add),
          icon('plus'),
          'Add a file',
        ),
      ),
      this.#typing,
      this.#viewer,
      this.#problems,
      h(
        'p',
        { id: 'editor-keys', class: 'keys quiet' },
        'Ctrl+Space suggests · F8 goes to the next problem · Esc then Tab leaves the script',
      ),
    );
    draft.project.watch(() => this.#render(), until);
    until.addEventListener('abort', () => this.#editor.close());
  }

  showBuild(build: Build): void {
    // The compiler names an included file by the way that led to it, such as parts/../brand.yaml.
    const diagnostics = build.diagnostics.map((each) => ({ ...each, file: plainPath(each.file) }));
    this.#diagnostics = diagnostics;
    this.#editor.mark(diagnostics);
    fill(this.#problems, ...diagnostics.slice(0, MAX_PROBLEMS_SHOWN).map((diagnostic) => this.#problem(diagnostic)));
    this.#renderTabs();
  }

  reveal(path: string, offset: number): void {
    this.#select(path);
    this.#editor.reveal(offset);
  }

  #select(path: string): void {
    this.#path = path;
    this.#render();
    this.#editor.mark(this.#diagnostics);
  }

  /** Excel reads a table as UTF-8 only if it starts with a byte order mark, so one that had a mark keeps it. */
  #write(path: string, text: string): void {
    const first = this.#draft.project.value.files.get(path)?.[0] ?? 0;
    const isMarked = kindOf(path) === 'table' && [0xef, 0xfe, 0xff].includes(first);
    this.#draft.setFile(path, encodeText(isMarked ? `\ufeff${text}` : text));
  }

  #knowledge(path: string): Knowledge {
    const folder = folderOf(path);
    const sources = (): Sources => new Sources(this.#draft.project.value);
    const kind = (): keyof Catalog['schemas'] => {
      const text = decodeText(this.#draft.project.value.files.get(path) ?? new Uint8Array()) ?? '';
      if (sources().all.some((source) => source.path === path) || isPartOfScript(text)) {
        return 'sign';
      }
      return /^(microcontroller|lanes):/m.test(text) ? 'board' : 'panel';
    };
    return {
      schema: () => (this.catalog?.schemas[kind()] as Schema | undefined) ?? null,
      icons: () => this.catalog?.icons ?? [],
      names: (key) => [...sources().merged(key).keys()],
      fileNames: () => [
        ...[...this.#draft.project.value.files.keys()]
          .filter((name) => name.startsWith(folder) && name !== path)
          .map((name) => name.slice(folder.length)),
        ...(this.catalog?.fontFiles ?? []),
      ],
    };
  }

  #renderTabs(): void {
    const { script, files } = this.#draft.project.value;
    const hasFault = (path: string): boolean =>
      this.#diagnostics.some(({ file, severity }) => file === path && severity === 'error');
    this.#tabs.show(
      [...new Set([script, ...[...files.keys()].sort()])],
      this.#path,
      (path) => hasFault(path) && h('i', { class: 'dot', title: 'Has an error' }),
    );
  }

  #render(): void {
    const { script, files } = this.#draft.project.value;
    const path = (this.#path = files.has(this.#path) ? this.#path : script);
    const bytes = files.get(path) ?? new Uint8Array();
    const text = isForTyping(path) && bytes.length <= MAX_TEXT_BYTES ? decodeText(bytes) : null;
    this.#renderTabs();
    this.#remove.hidden = path === script;
    this.#typing.hidden = text === null;
    this.#viewer.hidden = text !== null;
    if (text === null) {
      this.#view(path, bytes.slice());
    } else {
      this.#editor.show(path, text);
    }
  }

  #view(path: string, bytes: Uint8Array<ArrayBuffer>): void {
    const isLegacyText = isForTyping(path) && bytes.length <= MAX_TEXT_BYTES;
    const encoding = isLegacyText && kindOf(path) === 'table' ? this.#draft.tableEncoding : WESTERN;
    const convert = (): void => {
      this.#write(path, readText(bytes, encoding));
      toast(`${path} is now UTF-8.`, { undo: () => this.#draft.setFile(path, bytes) });
    };
    fill(
      this.#viewer,
      kindOf(path) === 'picture' && picture(path, bytes),
      h('p', {}, h('strong', {}, path), h('span', { class: 'quiet' }, ` · ${formatBytes(bytes.length)}`)),
      isLegacyText && h('p', { class: 'quiet' }, 'This file is not Unicode, so it is left as it is.'),
      h(
        'div',
        { class: 'row' },
        isLegacyText && button({}, convert, `Edit it as ${encoding === WESTERN ? 'Western European' : encoding} text`),
        button({}, () => saveFile(baseName(path), bytes), icon('download'), 'Save a copy'),
      ),
    );
  }

  #removeFile(): void {
    const path = this.#path;
    const bytes = this.#draft.project.value.files.get(path);
    this.#draft.setFile(path, undefined);
    toast(`Removed ${path}.`, { undo: () => this.#draft.setFile(path, bytes) });
  }

  #problem({ severity, file, line, column, message, hint }: Diagnostic): HTMLElement {
    const go = (): void => {
      this.#select(file);
      this.#editor.goTo(line, column);
    };
    const words = h('span', {}, ...withCode(message), hint !== '' && h('span', { class: 'hint' }, ...withCode(hint)));
    return h(
      'li',
      { class: severity },
      button({}, go, icon('warning'), words, h('span', { class: 'place' }, line > 0 ? `${file}:${line}` : file)),
    );
  }
}

/** From a data address, which has no origin: an SVG that is opened in a tab of its own cannot reach the store. */
function picture(path: string, bytes: Uint8Array<ArrayBuffer>): HTMLElement {
  const image = h('img', { alt: '', onerror: () => image.remove() });
  const reader = new FileReader();
  reader.onload = () => (image.src = reader.result as string);
  reader.readAsDataURL(new Blob([bytes], { type: /\.svg$/i.test(path) ? 'image/svg+xml' : 'image/png' }));
  return image;
}
