/**
 * Moves an example to another panel and size. Its boxes are stretched to suit; then each page or
 * zone that the compiler finds fault with is made simpler, a step at a time, until the sign builds.
 */
import { type Document, isMap, isScalar, isSeq, parseDocument, visit, type YAMLMap, type YAMLSeq } from 'yaml';
import type { Diagnostic } from '../compiler/types';
import { child, findAll, items, offsetOf, placeAt, textOf } from './tree';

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
  readonly script: Document;
  readonly node: YAMLMap;
  readonly list: YAMLSeq;
  /** The maps whose style it inherits, from itself outwards. */
  readonly styles: readonly unknown[];
  /** The page, if this is a zone or lies in one. */
  readonly page: Target | null;
}

/** Says whether it changed anything. */
type Remedy = (target: Target) => boolean;

/** More than the longest run of remedies that any example needs. */
const MAX_ROUNDS = 24;

/** The built-in fonts have Latin, Greek, Cyrillic and some symbols. */
const BEYOND_BUILT_IN_FONTS = /[\u0530-\u1fff\u2e80-\uffff]/;

function inherited({ styles }: Target, key: string): string | undefined {
  return styles.map((style) => textOf(child(style, key))).find(Boolean);
}

function wordsOf(node: YAMLMap): unknown[] {
  return findAll(node, 'text').flatMap((text) => [text, ...items(text)]);
}

const smallerScale: Remedy = (target) => {
  const scale = Number(inherited(target, 'scale') ?? 1);
  if (scale > 1) {
    target.node.set('scale', Math.floor(scale * 0.75));
  }
  return scale > 1;
};

const anyFont: Remedy = (target) => {
  const needsItsFont = wordsOf(target.node).some((text) => BEYOND_BUILT_IN_FONTS.test(textOf(text) ?? ''));
  if (needsItsFont || (inherited(target, 'font') ?? 'auto') === 'auto') {
    return false;
  }
  target.node.delete('font');
  if (inherited(target, 'font')) {
    target.node.set('font', 'auto');
  }
  return true;
};

const noBorder: Remedy = ({ node }) => node.delete('border');

const scroll: Remedy = (target) => {
  const { node, page } = target;
  if (!node.has('text') || node.get('scroll') === 'left') {
    return false;
  }
  for (const text of wordsOf(node)) {
    if (isScalar(text) && typeof text.value === 'string' && text.value.includes('\n')) {
      text.value = text.value.replaceAll('\n', '  ');
      text.type = 'QUOTE_DOUBLE';
    }
  }
  node.set('scroll', 'left');
  for (const timed of page ? [node, page.node] : [node]) {
    timed.delete('duration');
  }
  if (inherited(target, 'duration')) {
    (page?.node ?? node).set('duration', 'auto');
  }
  return true;
};

/** Pages for each zone would show every row's name, and only then every row's price. */
const rowAsOneLine: Remedy = ({ page }) => {
  if (!page?.node.has('each')) {
    return false;
  }
  const texts = wordsOf(page.node).flatMap((text) => textOf(text) ?? []);
  const color = textOf(findAll(page.node, 'color')[0]);
  page.node.delete('zones');
  page.node.set('text', texts.join('  '));
  if (color) {
    page.node.set('color', color);
  }
  return scroll(page);
};

const zonesInTurn: Remedy = ({ page }) => {
  if (!page) {
    return false;
  }
  const pages = items(child(page.node, 'zones'))
    .flatMap((zone) => (child(zone, 'pages') ? items(child(zone, 'pages')) : [zone]))
    .filter(isMap);
  for (const zone of pages) {
    zone.delete('box');
    zone.delete('align');
    zone.commentBefore = null;
  }
  page.list.items.splice(page.list.items.indexOf(page.node), 1, ...pages);
  return true;
};

const leaveOut: Remedy = ({ script, node, list }) => {
  list.items = list.items.filter((item) => item !== node);
  if (list.items.length === 0) {
    list.add(script.createNode({ text: 'Hello', font: 'auto', scale: 1, scroll: 'left' }, { flow: true }));
  }
  return true;
};

const plainColors: Remedy = ({ node }) => {
  const spans = items(child(node, 'text')).filter(isMap);
  return [node, ...spans].flatMap((map) => ['color', 'background'].filter((key) => map.delete(key))).length > 0;
};

/** The first that applies is used. */
const REMEDIES: Record<Diagnostic['severity'], Remedy[]> = {
  error: [smallerScale, anyFont, noBorder, scroll, rowAsOneLine, zonesInTurn, leaveOut],
  warning: [plainColors],
};

function targetAt(script: Document, offset: number): Target | null {
  const { path = [] } = placeAt(script.contents, offset) ?? {};
  let target = null as Target | null;
  path.forEach((key, index) => {
    const list = script.getIn(path.slice(0, index + 1));
    const node = script.getIn(path.slice(0, index + 2));
    if ((key === 'pages' || key === 'zones') && isSeq(list) && isMap(node)) {
      const styles = [node, ...(target?.styles ?? [script.get('defaults')])];
      target = { script, node, list, styles, page: target?.page ?? target };
    }
  });
  return target;
}

function stretch(script: Document, from: Size, to: Size): void {
  const across = to.width / from.width;
  const down = to.height / from.height;
  const zoom = Math.min(across, down);
  visit(script, {
    Pair(_, { key, value }) {
      if (textOf(key) === 'box' && isSeq(value)) {
        const [x = 0, y = 0, width = 0, height = 0] = value.items.map((item) => Number(textOf(item)));
        const [left, top] = [Math.floor(x * across), Math.floor(y * down)];
        const size = [Math.floor((x + width) * across) - left, Math.floor((y + height) * down) - top];
        value.items = [left, top, ...size.map((side) => Math.max(1, side))];
      } else if (textOf(key) === 'scale' && isScalar(value)) {
        value.value = Math.max(1, Math.floor(Number(value.value) * zoom));
      }
    },
  });
  if (zoom >= 2) {
    script.setIn(['defaults', 'scale'], Math.floor(zoom));
  }
}

function print(script: Document): string {
  return script.toString({ flowCollectionPadding: false, lineWidth: 0 });
}

/**
 * `check` builds a script, and gives null to give up. The result is the last script that it was
 * given, which builds unless the display itself is at fault.
 */
export async function refit(
  example: string,
  from: Size,
  to: Display,
  check: (script: string) => Promise<readonly Diagnostic[] | null>,
): Promise<string | null> {
  let script: Document = parseDocument(example);
  script.setIn(['display', 'panel'], to.panel);
  script.setIn(['display', 'grid'], to.grid);
  stretch(script, from, to);
  for (let round = 1; ; round++) {
    const text = print(script);
    const diagnostics = await check(text);
    if (!diagnostics) {
      return null;
    }
    script = parseDocument(text);
    const mended = new Set<YAMLMap>();
    for (const { severity, line, column } of diagnostics) {
      const target = targetAt(script, offsetOf(text, line, column));
      const node = target && (target.page ?? target).node;
      // One step to a page in each round, since a step may move or remove its other zones.
      if (target && node && !mended.has(node) && REMEDIES[severity].some((remedy) => remedy(target))) {
        mended.add(node);
      }
    }
    if (mended.size === 0 || round === MAX_ROUNDS) {
      return text;
    }
  }
}
