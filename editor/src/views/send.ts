/** The dialog that talks to a board over Web Serial, as `dmdpack send` does. */
import type { Compiler, Link, Outcome, Sign } from '../compiler/types';
import { openDialog } from '../ui/dialog';
import { button, field, fill, h, option } from '../ui/dom';
import { errorText } from '../ui/format';

export const CAN_SEND = 'serial' in navigator;

function commands(
  link: Link,
  sign: Sign,
  values: readonly string[],
  report: (task: Promise<Outcome<unknown>>, done: string) => unknown,
): HTMLElement[] {
  const tile = h(
    'select',
    { 'aria-label': 'Tile', hidden: sign.packs.length === 1 },
    ...sign.packs.map(({ name }) => option(name, name)),
  );
  const force = h('input', { type: 'checkbox' });
  const setting = (label: string, command: string, prefix: string): HTMLElement => {
    const input = h('input', { type: 'number', step: 'any', required: true });
    const submit = (event: Event): void => {
      event.preventDefault();
      report(link.send(command, prefix + input.value), `${label} is ${input.value}.`);
    };
    return h(
      'form',
      { class: 'row', onsubmit: submit },
      field(label, input),
      h('button', { 'aria-label': `Set ${label}` }, 'Set'),
    );
  };
  return [
    h(
      'div',
      { class: 'row' },
      button(
        { class: 'primary' },
        () => report(link.show(sign, tile.selectedIndex, force.checked), 'The sign has stopped showing.'),
        'Show this sign',
      ),
      tile,
      button({}, () => report(link.send('release', ''), 'The board plays its own sign.'), 'Stop'),
      button({}, () => report(link.send('time', 'now'), 'The clock is set.'), 'Set its clock'),
      button({}, () => report(link.status(), ''), 'Status'),
      button(
        {},
        () => report(link.send('bootsel', ''), 'Drag a UF2 onto the drive that appears.'),
        'Restart for a UF2',
      ),
    ),
    h('label', { class: 'row quiet' }, force, 'Show it even if the board’s own sign is for another panel'),
    h(
      'div',
      { class: 'controls' },
      setting('Brightness, %', 'brightness', ''),
      ...values.map((name) => setting(name, 'value', `${name}=`)),
    ),
  ];
}

/** `values` are the names of the sign's values. */
export async function sendToBoard(compiler: Compiler, sign: Sign, values: readonly string[]): Promise<void> {
  // The browser rejects this when the user chooses no port.
  const port = await navigator.serial.requestPort().catch(() => null);
  if (!port) {
    return;
  }
  const controls = h('div', { class: 'send' });
  const output = h('pre', { class: 'output', role: 'status' }, 'Connecting…');
  const about = 'The board shows the sign for as long as this dialog is open. To keep it there, download it.';
  const dialog = openDialog('Send to a board', h('p', { class: 'quiet' }, about), controls, output);
  let latest: unknown = null;
  const report = async (task: Promise<Outcome<unknown>>, done: string): Promise<void> => {
    latest = task;
    output.textContent = 'Sending…';
    output.classList.remove('bad');
    const { value, diagnostics } = await task;
    if (task === latest) {
      output.classList.toggle('bad', !value);
      output.textContent = typeof value === 'string' ? value : value ? done : errorText(diagnostics);
    }
  };
  const closed = new Promise((resolve) => dialog.addEventListener('close', resolve));
  const connecting = compiler.connect(port);
  await report(connecting, 'Connected.');
  const { value: link } = await connecting;
  if (link) {
    fill(controls, ...commands(link, sign, values, report));
    void report(link.status(), '');
    await closed;
    await link.close();
  }
}
