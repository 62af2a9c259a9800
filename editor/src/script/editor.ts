/** CodeMirror, set up for one of a sign's text files at a time. Each file keeps its own undo history. */
import { acceptCompletion, closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap, indentWithTab, isolateHistory } from '@codemirror/commands';
import { yaml } from '@codemirror/lang-yaml';
import { bracketMatching, HighlightStyle, indentOnInput, syntaxHighlighting } from '@codemirror/language';
import { lintGutter, lintKeymap, setDiagnostics } from '@codemirror/lint';
import { searchKeymap } from '@codemirror/search';
import { Annotation, EditorState, type Extension } from '@codemirror/state';
import { drawSelection, EditorView, highlightActiveLine, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import type { Diagnostic } from '../compiler/types';
import { kindOf } from '../project/text';
import { assistance, type Knowledge } from './assist';
import { offsetOf, parseTree, placeAt } from './tree';
import { wrapping } from './wrapping';

/** Marks a change that came from the sign's files, and so need not be written back to them. */
const FROM_FILE = Annotation.define<true>();

const COLORS = HighlightStyle.define([
  { tag: tags.propertyName, color: 'var(--syntax-key)' },
  { tag: tags.string, color: 'var(--syntax-string)' },
  { tag: tags.comment, color: 'var(--quiet)', fontStyle: 'italic' },
  { tag: [tags.punctuation, tags.separator, tags.bracket], color: 'var(--quiet)' },
  { tag: [tags.labelName, tags.typeName], color: 'var(--accent)' },
]);

const BASICS: Extension = [
  lintGutter(),
  lineNumbers(),
  history(),
  drawSelection(),
  highlightActiveLine(),
  wrapping,
  // The list of problems opens over the lowest lines, so the cursor is kept above them.
  EditorView.scrollMargins.of(() => ({ bottom: 90 })),
  EditorView.darkTheme.of(true),
  keymap.of([
    { key: 'Tab', run: acceptCompletion },
    indentWithTab,
    ...closeBracketsKeymap,
    ...defaultKeymap,
    ...searchKeymap,
    ...historyKeymap,
    ...lintKeymap,
  ]),
];

const YAML: Extension = [yaml(), syntaxHighlighting(COLORS), indentOnInput(), bracketMatching(), closeBrackets()];

/** The smallest one change that turns `before` into `after`, so that the cursor stays where it is. */
function difference(before: string, after: string): { from: number; to: number; insert: string } {
  const most = Math.min(before.length, after.length);
  let from = 0;
  let kept = 0;
  while (from < most && before[from] === after[from]) {
    from++;
  }
  while (from + kept < most && before.at(-1 - kept) === after.at(-1 - kept)) {
    kept++;
  }
  return { from, to: before.length - kept, insert: after.slice(from, after.length - kept) };
}

export class TextEditor {
  readonly #view = new EditorView();
  readonly #states = new Map<string, EditorState>();
  readonly #knowledge: (path: string) => Knowledge;
  readonly #onEdit: (path: string, text: string) => void;
  #path: string | null = null;

  constructor(knowledge: (path: string) => Knowledge, onEdit: (path: string, text: string) => void) {
    this.#knowledge = knowledge;
    this.#onEdit = onEdit;
  }

  get element(): HTMLElement {
    return this.#view.dom;
  }

  /** If `text` is not what the file last had here, the difference is a step that can be undone. */
  show(path: string, text: string): void {
    const view = this.#view;
    if (path !== this.#path) {
      if (this.#path !== null) {
        this.#states.set(this.#path, view.state);
      }
      this.#path = path;
      view.setState(this.#states.get(path) ?? this.#newState(path, text));
    }
    const shown = view.state.doc.toString();
    if (shown !== text) {
      view.dispatch({ changes: difference(shown, text), annotations: [FROM_FILE.of(true), isolateHistory.of('full')] });
    }
  }

  /** Underlines the word or value at each diagnostic of the file that is shown. */
  mark(diagnostics: readonly Diagnostic[]): void {
    const { state } = this.#view;
    const text = state.doc.toString();
    const placed = diagnostics.filter(({ file, line }) => file === this.#path && line > 0);
    const tree = placed.length > 0 && kindOf(this.#path ?? '') === 'script' ? parseTree(text) : null;
    const marks = placed.map(({ severity, line, column, message, hint }) => {
      const from = offsetOf(text, line, column);
      const to = Math.min(placeAt(tree, from)?.to ?? Infinity, state.doc.lineAt(from).to);
      return { from, to, severity, message: hint ? `${message}\n${hint}` : message };
    });
    this.#view.dispatch(setDiagnostics(state, marks));
  }

  reveal(offset: number): void {
    const anchor = Math.min(offset, this.#view.state.doc.length);
    this.#view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { yMargin: 80 }) });
  }

  goTo(line: number, column: number): void {
    this.reveal(offsetOf(this.#view.state.doc.toString(), line, column));
    this.#view.focus();
  }

  close(): void {
    this.#view.destroy();
  }

  #newState(path: string, doc: string): EditorState {
    return EditorState.create({
      doc,
      extensions: [
        kindOf(path) === 'script' ? [YAML, assistance(this.#knowledge(path))] : [],
        BASICS,
        EditorView.contentAttributes.of({ 'aria-label': path, 'aria-describedby': 'editor-keys' }),
        EditorView.updateListener.of(({ transactions, state }) => {
          if (transactions.some((transaction) => transaction.docChanged && !transaction.annotation(FROM_FILE))) {
            this.#onEdit(path, state.doc.toString());
          }
        }),
      ],
    });
  }
}
