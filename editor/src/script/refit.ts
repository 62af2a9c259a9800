/**
 * Moves an example to another panel and size. Its lengths in pixels are stretched to suit; then each
 * page or zone that the compiler finds fault with is made simpler, a step at a time, until the sign builds.
 */
import { Document, isMap, isPair, isScalar, isSeq, parseDocument, visit, type YAMLMap, type YAMLSeq } from 'yaml';
import type { Diagnostic } from '../compiler/types';
import { child, findAll, items, offsetOf, placeAt, textOf } from './tree';

/** The text of a sign's YAML files by their paths: the script, and then those that it includes. */
export type Scripts = ReadonlyMap<string, string>;

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Display extends Size {
  readonly panel: string;
  readonly grid: string;
}

/** A page or zone, and what lies round it. */
interface Target {
  readonly node: YAMLMap;
  readonly list: YAMLSeq;
  /** The page or zone that it lies in. */
  readonly parent: Target | null;
  /** The script's `defaults`. */
  readonly defaults: unknown;
}

/** Says whether it changed anything. */
type Remedy = (target: Target) => boolean;

/** More than the longest run of remedies that any example needs. */
const MAX_ROUNDS = 40;

/** On a display that is this many times larger each way, an example's own sizes of text look lost. */
const ZOOM_TO_FILL = 1.5;

/** The built-in fonts have Latin, Greek, Cyrillic and some symbols. */
const BEYOND_BUILT_IN_FONTS = /[\u0530-\u1fff\u2e80-\uffff]/;

const SPLITS = ['zones', 'stack', 'row'];
const PLACING = ['box', 'width', 'height'];
const SPACING = ['padding', 'gap', 'border', 'letter_spacing', 'line_spacing'];
const LETTERED = ['text', 'clock', 'countdown', 'timer', 'temperature', 'value', 'message', 'table'];
/** What a zone takes along from its page when it becomes a page itself. */
const HANDED_DOWN = ['font', 'size', 'color', 'background'];

/** From the target outwards to its page. */
function lineage(target: Target): Target[] {
  return [target, ...(target.parent ? lineage(target.parent) : [])];
}

function pageOf(target: Target): Target {
  return target.parent ? pageOf(target.parent) : target;
}

function inherited(target: Target, key: string): string | undefined {
  const styles = [...lineage(target).map(({ node }) => node), target.defaults];
  return styles.map((style) => textOf(child(style, key))).find(Boolean);
}

function zonesOf(node: YAMLMap): YAMLMap[] {
  return SPLITS.flatMap((key) => items(child(node, key))).filter(isMap);
}

function hasRows(node: YAMLMap): boolean {
  return node.has('each') || node.has('table');
}

function wordsOf(node: YAMLMap): unknown[] {
  return findAll(node, 'text').flatMap((text) => [text, ...items(text)]);
}

/** Says whether there was any to remove. */
function remove(maps: readonly YAMLMap[], keys: readonly string[]): boolean {
  return maps.flatMap((map) => keys.filter((key) => map.delete(key))).length > 0;
}

/** Gives an inherited key its value in as few words as can be. Says whether that is a change. */
function restyle(target: Target, key: string, value: string): boolean {
  if ((inherited(target, key) ?? 'auto') === value) {
    return false;
  }
  target.node.delete(key);
  if ((inherited(target, key) ?? 'auto') !== value) {
    target.node.set(key, value);
  }
  return true;
}

const fillBox: Remedy = (target) => {
  if (!LETTERED.some((key) => target.node.has(key))) {
    return false;
  }
  const needsItsFont = wordsOf(target.node).some((text) => BEYOND_BUILT_IN_FONTS.test(textOf(text) ?? ''));
  return [restyle(target, 'size', 'fill'), !needsItsFont && restyle(target, 'font', 'auto')].includes(true);
};

const noSpacing: Remedy = (target) =>
  remove(
    lineage(target).map(({ node }) => node),
    SPACING,
  );

/** The zones of a stack or row take equal shares. */
const equalShares: Remedy = ({ node, parent }) =>
  remove([...zonesOf(node), ...(parent ? zonesOf(parent.node) : [])], ['width', 'height']);

/** Lines then break wherever they fit best. */
const rewrap: Remedy = ({ node }) => {
  const texts = node.has('text') ? wordsOf(node).filter((text) => /\n.| {2}/.test(textOf(text) ?? '')) : [];
  for (const text of texts.filter(isScalar)) {
    text.value = String(text.value).replace(/\s+/g, ' ');
    text.type = 'QUOTE_DOUBLE';
  }
  return texts.length > 0;
};

const scroll: Remedy = (target) => {
  const { node } = target;
  // Of a table, the first column of text gives way to the others.
  const columns = items(child(child(node, 'table'), 'columns')).filter(isMap);
  const text = [node, ...columns].find((map) => map.has('text'));
  if (!text || ['left', 'auto'].includes(String(text.get('scroll')))) {
    return false;
  }
  text.delete('vertical');
  text.set('scroll', 'auto');
  remove(
    lineage(target).map((each) => each.node),
    ['duration'],
  );
  if (inherited(target, 'duration')) {
    pageOf(target).node.set('duration', 'auto');
  }
  return true;
};

/** A table's rows take turns, each with its columns one over another. */
const tableAsPages: Remedy = ({ node }) => {
  const table = child(node, 'table');
  if (!isMap(table)) {
    return false;
  }
  const columns = items(child(table, 'columns')).filter(isMap);
  remove(columns, [...PLACING, 'align', 'scroll']);
  remove([node], ['table', 'duration', 'enter']);
  node.commentBefore = null;
  node.set('each', table.get('file'));
  node.set('stack', table.get('columns', true));
  return true;
};

/** Pages for each zone would show every row's name, and only then every row's price. */
const rowAsOneLine: Remedy = (target) => {
  const row = lineage(target).find(({ node }) => node.has('each') && zonesOf(node).length > 0);
  if (!row || zonesOf(row.node).some(hasRows)) {
    return false;
  }
  const { node } = row;
  const texts = wordsOf(node).flatMap((text) => textOf(text) ?? []);
  const messages = findAll(node, 'message').filter(isMap);
  const color = findAll(node, 'color').map(textOf).find(Boolean);
  remove([node], [...SPLITS, ...SPACING]);
  if (color) {
    node.set('color', color);
  }
  if (messages[0]) {
    messages[0].set('name', textOf(child(messages[0], 'name'))?.replace(/^[^{]*/, 'row'));
    messages[0].set('initial', messages.map((message) => textOf(child(message, 'initial'))).join('  '));
    node.set('message', messages[0]);
    return true;
  }
  node.set('text', texts.join(' '));
  return scroll(row);
};

/** A zone that leaves a page with `each` takes that along, if it shows any of its cells. */
function withCells(zone: YAMLMap, page: YAMLMap): YAMLMap {
  if (!page.has('each') || !/\{\w+\}/.test(String(zone))) {
    return zone;
  }
  const outer = hasRows(zone) ? (new Document({ stack: [zone] }).contents as YAMLMap) : zone;
  outer.set('each', page.get('each'));
  return outer;
}

const zonesInTurn: Remedy = (target) => {
  const { node, list } = pageOf(target);
  if (node.has('each') && zonesOf(node).length < 2) {
    return false;
  }
  const pages = zonesOf(node)
    .flatMap((zone) => (zone.has('pages') ? items(child(zone, 'pages')) : [zone]))
    .filter(isMap);
  remove(pages, [...PLACING, 'align']);
  for (const page of pages) {
    page.commentBefore = null;
    HANDED_DOWN.filter((key) => node.has(key) && !page.has(key)).forEach((key) => page.set(key, node.get(key, true)));
  }
  if (pages.length > 0) {
    list.items.splice(list.items.indexOf(node), 1, ...pages.map((page) => withCells(page, node)));
  }
  return pages.length > 0;
};

const leaveOut: Remedy = ({ node, list }) => {
  list.items = list.items.filter((item) => item !== node);
  if (list.items.length === 0) {
    list.add(parseDocument('{text: Hello, font: auto, size: fill, scroll: left}').contents);
  }
  return true;
};

/** Those of the target, or else of the nearest zone or page round it that has any. */
const plainColors: Remedy = (target) =>
  lineage(target).some(({ node }) => {
    const table = child(node, 'table');
    const parts = [...items(child(node, 'text')), child(table, 'header'), ...items(child(table, 'columns'))];
    return remove([node, ...parts.filter(isMap)], ['color', 'background']) || node.delete('border');
  });

/** The first that applies is used. */
const FOR_ROOM = [fillBox, noSpacing, equalShares, rewrap, scroll, tableAsPages, rowAsOneLine, zonesInTurn, leaveOut];

/** Of the examples' warnings, only that of a message's font is about room. */
function remediesFor({ severity, message }: Diagnostic): Remedy[] {
  return severity === 'error' || message.includes('too tall') ? FOR_ROOM : [plainColors];
}

function targetAt(file: Document, offset: number, defaults: unknown): Target | null {
  const { path = [] } = placeAt(file.contents, offset) ?? {};
  let target = null as Target | null;
  path.forEach((key, index) => {
    const list = file.getIn(path.slice(0, index + 1));
    const node = file.getIn(path.slice(0, index + 2));
    if (['pages', ...SPLITS].includes(String(key)) && isSeq(list) && isMap(node)) {
      target = { node, list, parent: target, defaults };
    }
  });
  return target;
}

/** Lengths in per cent need nothing. */
function stretch(file: Document, across: number, down: number): void {
  const factors: Record<string, number | undefined> = { width: across, height: down };
  visit(file, {
    Pair(_, { key, value }, outer) {
      // A column needs its width for its text, which gets no smaller.
      const isColumn = outer.some((each) => isPair(each) && textOf(each.key) === 'columns');
      const factor = isColumn && across < 1 ? 1 : factors[textOf(key) ?? ''];
      if (textOf(key) === 'box' && isSeq(value) && !value.items.some((item) => textOf(item)?.includes('%'))) {
        const [x = 0, y = 0, width = 0, height = 0] = value.items.map((item) => Number(textOf(item)));
        const [left, top] = [Math.floor(x * across), Math.floor(y * down)];
        const size = [Math.floor((x + width) * across) - left, Math.floor((y + height) * down) - top];
        value.items = [left, top, ...size.map((side) => Math.max(1, side))];
      } else if (factor && isScalar(value) && typeof value.value === 'number') {
        value.value = Math.max(1, Math.floor(value.value * factor));
      }
    },
  });
}

/** Makes all text as large as its box allows. */
function fillAll(script: Document, files: Iterable<Document>): void {
  for (const file of files) {
    visit(file, {
      Pair: (_, { key }, outer) =>
        ['size', 'scale'].includes(textOf(key) ?? '') && !outer.includes(script.get('fonts') as YAMLMap)
          ? visit.REMOVE
          : undefined,
    });
  }
  script.setIn(['defaults', 'size'], 'fill');
}

function parseAll(scripts: Scripts): Map<string, Document> {
  return new Map([...scripts].map(([path, text]) => [path, parseDocument(text)]));
}

function printAll(files: ReadonlyMap<string, Document>): Scripts {
  const options = { flowCollectionPadding: false, lineWidth: 0 };
  return new Map([...files].map(([path, file]) => [path, file.toString(options)]));
}

function moved(example: Scripts, from: Size, to: Display): Scripts {
  const files = parseAll(example);
  const [script = parseDocument('')] = files.values();
  const isUpright = [90, 270].includes(Number(script.getIn(['display', 'rotate'])));
  const across = (isUpright ? to.height : to.width) / from.width;
  const down = (isUpright ? to.width : to.height) / from.height;
  script.setIn(['display', 'panel'], to.panel);
  script.setIn(['display', 'grid'], to.grid);
  if (!to.panel.startsWith('hub75')) {
    script.deleteIn(['display', 'bits']);
  }
  files.forEach((file) => stretch(file, across, down));
  if (Math.min(across, down) >= ZOOM_TO_FILL || findAll(script.contents, 'scale').length > 0) {
    fillAll(script, files.values());
  }
  return printAll(files);
}

/** Null if no remedy applies. */
function mended(scripts: Scripts, diagnostics: readonly Diagnostic[]): Scripts | null {
  const files = parseAll(scripts);
  const defaults = [...files.values()][0]?.get('defaults');
  const faults = diagnostics.map((diagnostic) => {
    const { file, line, column } = diagnostic;
    const [document, offset] = [files.get(file), offsetOf(scripts.get(file) ?? '', line, column)];
    return { remedies: remediesFor(diagnostic), target: document && targetAt(document, offset, defaults) };
  });
  const pages = new Set<YAMLMap>();
  for (const { remedies, target } of faults) {
    // One step to a page in each round, since a step may move or remove its other zones.
    if (target && !pages.has(pageOf(target).node) && remedies.some((remedy) => remedy(target))) {
      pages.add(pageOf(target).node);
    }
  }
  return pages.size > 0 ? printAll(files) : null;
}

/**
 * `check` builds the scripts, and gives null to give up. The result is the last that it was
 * given, which builds unless the display itself is at fault.
 */
export async function refit(
  example: Scripts,
  from: Size,
  to: Display,
  check: (scripts: Scripts) => Promise<readonly Diagnostic[] | null>,
): Promise<Scripts | null> {
  let scripts = moved(example, from, to);
  for (let round = 1; ; round++) {
    const diagnostics = await check(scripts);
    if (!diagnostics) {
      return null;
    }
    const next = round < MAX_ROUNDS && mended(scripts, diagnostics);
    if (!next) {
      return scripts;
    }
    scripts = next;
  }
}
