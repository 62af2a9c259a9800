/** The first screen: the user's signs, and the examples to start from. */
import { Leds } from '../preview/leds';
import { type Example, examples } from '../project/examples';
import type { Library, Listing } from '../project/library';
import { readThumbnail } from '../project/store';
import { confirmed } from '../ui/dialog';
import { button, chooseFiles, fill, h } from '../ui/dom';
import { causeOf } from '../ui/format';
import { icon } from '../ui/icons';
import { toast } from '../ui/toast';

export interface GalleryActions {
  start(example: Example): unknown;
  open(files: File[]): unknown;
}

/** A recording with a pixel for each LED, which the style sheet enlarges and makes round. */
function recording({ id, width, height, isStill }: Example): HTMLElement {
  const picture = h(
    'picture',
    {},
    h('source', { media: '(prefers-reduced-motion: reduce)', srcset: `gallery/${id}.png` }),
    h('img', { src: `gallery/${id}.gif`, alt: '', width, height }),
    isStill && h('img', { class: 'earlier', src: `gallery/${id}.png`, alt: '' }),
  );
  picture.classList.toggle('in-turn', isStill);
  picture.style.setProperty('--across', String(width));
  picture.style.setProperty('--down', String(height));
  return h('span', { class: 'screen' }, picture);
}

function exampleCard(example: Example, actions: GalleryActions): HTMLElement {
  const { id, title, description, width, height, panel } = example;
  return button(
    { class: 'card', 'data-example': id, title: description },
    () => actions.start(example),
    recording(example),
    h(
      'span',
      { class: 'caption' },
      h('strong', {}, title),
      h('span', { class: 'quiet' }, `${width} × ${height} LEDs · ${panel}`),
    ),
  );
}

function signCard({ id, name, modifiedMs }: Listing, remove: () => Promise<void>): HTMLElement {
  const leds = new Leds();
  void readThumbnail(id).then((picture) => leds.draw(picture ?? null));
  const when =
    modifiedMs === null
      ? h('span', { class: 'bad' }, 'Not saved')
      : h(
          'span',
          { class: 'quiet' },
          new Date(modifiedMs).toLocaleString([], { dateStyle: 'medium', timeStyle: 'short' }),
        );
  return h(
    'div',
    { class: 'own' },
    h(
      'a',
      { class: 'card', href: `#${id}` },
      h('span', { class: 'screen', 'aria-hidden': 'true' }, leds.element),
      h('span', { class: 'caption' }, h('strong', {}, name), when),
    ),
    button({ class: 'plain', 'aria-label': `Delete ${name}`, title: 'Delete' }, remove, icon('bin')),
  );
}

async function listOwnSigns(section: HTMLElement, library: Library): Promise<void> {
  const signs = await library.list();
  const remove = async ({ id, name }: Listing): Promise<void> => {
    if (await confirmed('Delete this sign?', `“${name}” and its files will be gone from this browser.`, 'Delete')) {
      await library
        .delete(id)
        .catch((error: unknown) => toast(`It is not deleted: ${causeOf(error)}`, { kind: 'error' }));
      await listOwnSigns(section, library);
    }
  };
  section.hidden = signs.length === 0;
  fill(
    section,
    h('h2', {}, 'Your signs'),
    h('div', { class: 'cards' }, ...signs.map((sign) => signCard(sign, () => remove(sign)))),
  );
}

export async function gallery(library: Library, actions: GalleryActions): Promise<HTMLElement> {
  const own = h('section');
  await listOwnSigns(own, library);
  const open = (): void => chooseFiles((files) => actions.open(files));
  return h(
    'main',
    { class: 'gallery' },
    h(
      'header',
      {},
      h('span', { class: 'brand' }, h('img', { src: 'icon.svg', alt: '' }), 'dmdpack'),
      button({}, open, icon('folder'), 'Open a zip or script'),
    ),
    h('h1', {}, 'Make an LED sign'),
    h(
      'p',
      { class: 'lead' },
      'Choose an example, tell it which panels you have, and download one file for your board. It all happens in this page, and nothing is sent anywhere.',
    ),
    own,
    h(
      'section',
      {},
      h('h2', {}, 'Start from an example'),
      h('div', { class: 'cards' }, ...examples.map((example) => exampleCard(example, actions))),
    ),
    h(
      'footer',
      { class: 'quiet' },
      'The firmware is verified in emulation, and has not yet run on a physical panel. ',
      h('a', { href: 'LICENSES.txt' }, 'Licences'),
    ),
  );
}
