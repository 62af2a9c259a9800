/** The dialog between an example and a sign: which panel, and how many. It plays the result as they are chosen. */
import type { Catalog, Compiler, Outcome, Panel, Project, Sign } from '../compiler/types';
import { Leds } from '../preview/leds';
import { Playback } from '../preview/playback';
import { type Example, exampleProject } from '../project/examples';
import { type Display, refit, type Scripts } from '../script/refit';
import { openDialog } from '../ui/dialog';
import { button, field, h, option } from '../ui/dom';
import { errorText } from '../ui/format';

const MAX_PANELS_EACH_WAY = 32;

/** A panel is in the first group that its name fits. */
const GROUPS: readonly (readonly [label: string, names: RegExp])[] = [
  ['HUB75, full colour', /^hub75-\d/],
  ['P10 and HUB12', /^(p10|dmd)/],
  ['MAX7219', /^max7219/],
  ['Video tiles', /^dmg/],
  ['Other panels', /^(?!hub75)/],
  ['HUB75, outdoor', /./],
];

function panelSelect(panels: readonly Panel[]): HTMLSelectElement {
  const groups = GROUPS.map((group) => {
    const members = panels.filter(({ name }) => GROUPS.find(([, names]) => names.test(name)) === group);
    members.sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
    return h(
      'optgroup',
      { label: group[0] },
      ...members.map(({ name, width, height }) => option(name, `${name}  (${width} × ${height})`)),
    );
  });
  return h('select', { autofocus: true }, ...groups);
}

function countInput(value: string | undefined): HTMLInputElement {
  return h('input', { type: 'number', min: 1, max: MAX_PANELS_EACH_WAY, required: true, value });
}

/** Gives null if a later build took its place. */
async function fitExample(
  compiler: Compiler,
  example: Example,
  display: Display,
): Promise<{ project: Project; outcome: Outcome<Sign> } | null> {
  let last = null as { project: Project; outcome: Outcome<Sign> } | null;
  const check = async (scripts: Scripts): Promise<Outcome<Sign>['diagnostics'] | null> => {
    const project = exampleProject(example, scripts);
    const outcome = await compiler.build(project);
    last = outcome && { project, outcome };
    return outcome?.diagnostics ?? null;
  };
  const isAsWritten = display.panel === example.panel && display.grid === example.grid;
  const scripts = new Map(example.scripts);
  await (isAsWritten ? check(scripts) : refit(scripts, example, display, check));
  return last;
}

function whoPlays({ verdicts }: Sign): string {
  const boards = verdicts.filter(({ plays }) => plays).map(({ board }) => board);
  return boards.length > 0 ? `Plays on ${boards.join(', ')}.` : 'No built-in board can play this; try fewer panels.';
}

/** Calls `create` if the user goes on to make the sign. */
export function askForDisplay(
  compiler: Compiler,
  { panels }: Catalog,
  example: Example,
  create: (project: Project) => unknown,
): void {
  const leds = new Leds();
  const playback = new Playback(compiler.newPlayer());
  playback.frame.watch((frame) => leds.draw(frame));
  const select = panelSelect(panels);
  select.value = example.panel;
  const across = countInput(example.grid.split('x')[0]);
  const down = countInput(example.grid.split('x')[1]);
  const about = h('p', { class: 'quiet' });
  const verdict = h('p', { class: 'verdict', role: 'status' });
  let fitting: ReturnType<typeof fitExample> = Promise.resolve(null);

  const update = async (): Promise<void> => {
    const panel = panels.find(({ name }) => name === select.value);
    if (!panel || !across.validity.valid || !down.validity.valid) {
      return;
    }
    const [width, height] = [panel.width * across.valueAsNumber, panel.height * down.valueAsNumber];
    about.textContent = `${width} × ${height} LEDs · ${panel.description}`;
    verdict.textContent = 'Fitting the example to your panels…';
    verdict.classList.remove('bad');
    const grid = `${across.valueAsNumber}x${down.valueAsNumber}`;
    const mine = (fitting = fitExample(compiler, example, { panel: panel.name, grid, width, height }));
    const { value: sign, diagnostics = [] } = (await mine)?.outcome ?? {};
    if (mine === fitting && dialog.open) {
      verdict.textContent = sign ? whoPlays(sign) : errorText(diagnostics);
      verdict.classList.toggle('bad', !sign?.verdicts.some(({ plays }) => plays));
      if (sign) {
        playback.load(sign);
      }
    }
  };
  const submit = async (): Promise<void> => {
    const mine = fitting;
    const fitted = await mine;
    if (mine === fitting && dialog.open && fitted?.outcome.value) {
      dialog.close();
      create(fitted.project);
    }
  };

  const form = h(
    'form',
    { class: 'new-sign', oninput: () => void update() },
    h('div', { class: 'stage' }, leds.element),
    h(
      'div',
      { class: 'choices' },
      field('Your panel', select),
      field('Panels across', across),
      field('Panels down', down),
    ),
    about,
    verdict,
    h(
      'footer',
      {},
      button({}, () => dialog.close(), 'Cancel'),
      h('button', { class: 'primary' }, 'Create sign'),
    ),
  );
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    void submit();
  });
  const dialog = openDialog(example.title, h('p', { class: 'quiet' }, example.description), form);
  dialog.addEventListener('close', () => playback.close());
  void update();
}
