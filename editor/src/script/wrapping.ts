/** Wraps long lines beneath their own indent, since in YAML a line that starts further left means something else. */
import { type Extension, RangeSetBuilder } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView } from '@codemirror/view';

/** A deeper indent would leave a narrow editor no room for the text. */
const MAX_INDENT = 24;
const HANG = 2;

function indents({ state, viewport }: EditorView): DecorationSet {
  const lines = new RangeSetBuilder<Decoration>();
  for (let offset = viewport.from; offset <= viewport.to;) {
    const { from, to, text } = state.doc.lineAt(offset);
    const indent = Math.min(MAX_INDENT, text.search(/[^ -]|$/)) + HANG;
    lines.add(from, from, Decoration.line({ attributes: { style: `text-indent: ${indent}ch hanging` } }));
    offset = to + 1;
  }
  return lines.finish();
}

export const wrapping: Extension = [EditorView.lineWrapping, EditorView.decorations.of(indents)];
