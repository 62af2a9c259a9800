/** What a sign asks of the hardware: its figures, the boards that play it, and how it is wired. */
import type { Catalog, Compiler, Project, Sign } from '../compiler/types';
import { type Child, field, fill, h } from '../ui/dom';
import { errorText, formatAmps, formatBytes, plural } from '../ui/format';
import { icon } from '../ui/icons';
import { boardSelect, chosenBoard, listBoards } from './board-select';

function figure(label: string, value: string, detail: string): HTMLElement {
  return h('div', {}, h('dt', {}, label), h('dd', {}, value), h('dd', { class: 'quiet', title: detail }, detail));
}

export function figures(sign: Sign): Child[] {
  const boards = sign.verdicts.filter(({ plays }) => plays);
  const bytes = sign.packs.reduce((sum, pack) => sum + pack.bytes.length, 0);
  return [
    figure('Display', `${sign.width} × ${sign.height}`, `${sign.panelCount} × ${sign.panel}`),
    sign.peakCurrentMa > 0
      ? figure(
          'Current, roughly',
          `${formatAmps(sign.peakCurrentMa)} peak`,
          `${formatAmps(sign.meanCurrentMa)} on average`,
        )
      : figure('Current', 'Unknown', 'the panel has no figures'),
    figure(
      'Plays on',
      `${boards.length} of ${sign.verdicts.length} boards`,
      boards.map(({ board }) => board).join(', '),
    ),
    figure('Size', formatBytes(bytes), `${plural(sign.pages.length, 'page')}, ${sign.fps} fps`),
  ];
}

/** What the sign's owner must see to: the board's firmware, and dated pages that come to an end. */
export function needs({ firmwareNeed, lastDate }: Sign): Child[] {
  const hasRunOut = Date.now() > new Date(`${lastDate}T23:59:59`).getTime();
  const ending = `The last dated page ${hasRunOut ? 'ran' : 'runs'} out after ${lastDate}.`;
  return [
    firmwareNeed !== '' && h('li', {}, `Needs firmware ${firmwareNeed}. Download gives that firmware.`),
    lastDate !== '' && h('li', { class: hasRunOut && 'bad' }, ending),
  ];
}

export function boardList({ verdicts }: Sign, catalog: Catalog | null): HTMLElement {
  const rows = verdicts.map(({ board, plays, remark }) =>
    h(
      'li',
      { class: plays ? 'plays' : 'cannot' },
      icon(plays ? 'check' : 'close'),
      h('strong', {}, board),
      h(
        'span',
        {},
        catalog?.boards.find(({ name }) => name === board)?.description,
        h('span', { class: 'hint' }, plays ? remark : `Cannot play it: ${remark}`),
      ),
    ),
  );
  return h('ul', { class: 'boards' }, ...rows);
}

/** A board's description opens with its wiring table, in Markdown and as a comment. */
function pinTable(description: string): HTMLElement {
  const rows = [...description.matchAll(/^# \| (.*) \| (.*) \|$/gm)].slice(1);
  return h(
    'table',
    {},
    ...rows.map(([, signal, pins]) => h('tr', {}, h('th', { scope: 'row' }, signal), h('td', {}, pins))),
  );
}

export class WiringView {
  readonly #diagram = h('div', { class: 'diagram' });
  readonly #pins = h('div');
  readonly #board = boardSelect();
  readonly element = h(
    'div',
    { class: 'wiring' },
    this.#diagram,
    h('div', {}, field('Pins of', this.#board), this.#pins),
  );
  readonly #compiler: Compiler;
  #project: Project | null = null;
  #address = '';

  constructor(compiler: Compiler, until: AbortSignal) {
    this.#compiler = compiler;
    this.#board.addEventListener('change', () => void this.#showPins());
    chosenBoard.watch((board) => {
      if (board && this.#project && board !== this.#board.value) {
        this.#board.value = board;
        void this.#showPins();
      }
    }, until);
  }

  async show(project: Project, sign: Sign): Promise<void> {
    if (project === this.#project) {
      return;
    }
    this.#project = project;
    listBoards(this.#board, project, sign);
    const [{ value, diagnostics }] = await Promise.all([this.#compiler.wiring(project), this.#showPins()]);
    URL.revokeObjectURL(this.#address);
    this.#address = value ? URL.createObjectURL(new Blob([value.png], { type: 'image/png' })) : '';
    const link =
      value &&
      h(
        'a',
        { href: this.#address, download: 'wiring.png', title: 'Save the diagram' },
        h('img', { src: this.#address, alt: value.text }),
      );
    fill(this.#diagram, link ?? errorText(diagnostics));
  }

  async #showPins(): Promise<void> {
    const { value, diagnostics } = await this.#compiler.describeBoard(this.#board.value, this.#project?.files);
    fill(this.#pins, value === null ? errorText(diagnostics) : pinTable(value));
  }
}
