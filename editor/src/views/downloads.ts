/** The dialog that gives the sign as a pack, a card image, or firmware with the sign in it. */
import type { Catalog, Compiler, Download, Outcome, Project, Sign } from '../compiler/types';
import { writeZip } from '../project/zip';
import { openDialog } from '../ui/dialog';
import { button, type Child, field, fill, h, saveFile } from '../ui/dom';
import { errorText, formatBytes } from '../ui/format';
import { icon } from '../ui/icons';
import { boardSelect, listBoards } from './board-select';

type Maker = () => Promise<Outcome<readonly Download[]>>;

/** A wall has a file for each tile, and they come as one zip. */
async function save(files: readonly Download[], zipName: string): Promise<string> {
  const [only] = files;
  if (only && files.length === 1) {
    saveFile(only.name, only.bytes);
    return `Saved ${only.name}, ${formatBytes(only.bytes.length)}.`;
  }
  saveFile(zipName, await writeZip(new Map(files.map(({ name, bytes }) => [name, bytes]))));
  return `Saved ${zipName}, with a file for each tile.`;
}

function choice(title: string, text: Child, ...controls: Child[]): HTMLElement {
  return h(
    'section',
    { class: 'choice' },
    h('div', {}, h('h3', {}, title), h('p', { class: 'quiet' }, text)),
    ...controls,
  );
}

export function offerDownloads(compiler: Compiler, { boards }: Catalog, project: Project, sign: Sign): void {
  const status = h('p', { class: 'verdict', role: 'status' });
  const downloadButton = (label: string, zipName: string, make: Maker): HTMLButtonElement => {
    const download = async (): Promise<void> => {
      status.textContent = 'Making it…';
      const { value, diagnostics } = await make();
      status.classList.toggle('bad', !value);
      status.textContent = value ? await save(value, zipName) : errorText(diagnostics);
    };
    return button({}, download, icon('download'), label);
  };

  const select = boardSelect();
  listBoards(select, project, sign);
  const choices = h('div');
  const showChoices = (): void => {
    const name = select.value;
    // A board of the user's own is not in the catalog. The compiler says so if it lacks either.
    const { description = '', hasCard = true, signRoomBytes } = boards.find((board) => board.name === name) ?? {};
    const hasRoom = signRoomBytes !== 0;
    const firmware =
      (inFlash: Sign | null): Maker =>
      () =>
        compiler.firmware(name, inFlash, project.files);
    const packs: Maker = () => Promise.resolve({ value: sign.packs, diagnostics: [] });
    fill(
      choices,
      h('p', { class: 'quiet' }, description),
      hasRoom &&
        choice(
          'Firmware with the sign in it',
          'Hold BOOT while you plug in the USB cable, and drag this file onto the drive that appears. It needs no card.',
          downloadButton('UF2', 'firmware.zip', firmware(sign)),
        ),
      hasCard &&
        choice(
          'File for an SD card',
          'Copy it to the top folder of a FAT32 card, under just this name.',
          downloadButton('SIGN.DMD', 'cards.zip', packs),
        ),
      hasCard &&
        choice(
          'Card image',
          'The same as a whole card, for a program such as Raspberry Pi Imager.',
          downloadButton('Card image', 'card-images.zip', () => compiler.cardImages(project)),
        ),
      hasCard &&
        choice(
          'Firmware alone',
          `Flash it once${hasRoom ? '' : ', with avrdude'}, and the board plays whatever is on its card.`,
          downloadButton('Firmware', 'firmware.zip', firmware(null)),
        ),
    );
  };
  select.addEventListener('change', showChoices);
  showChoices();
  openDialog('Put the sign on a board', field('Your board', select), choices, status);
}
