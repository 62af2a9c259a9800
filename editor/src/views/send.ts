/** The dialog that talks to a board over Web Serial, as `dmdpack send` does. */
import type { Compiler, Link, Outcome, Sign } from '../compiler/types';
import { timerControl } from '../preview/timer';
import { openDialog } from '../ui/dialog';
import { button, field, fill, h, option } from '../ui/dom';
import { errorText, warningText } from '../ui/format';
import { needs } from './hardware';

export const CAN_SEND = 'serial' in navigator;

type Report = (task: Promise<Outcome<unknown>>, done: string) => unknown;

function setting(label: string, input: HTMLInputElement, send: (text: string) => unknown): HTMLElement {
  const submit = (event: Event): void => {
    event.preventDefault();
    send(input.value);
  };
  return h(
    'form',
    { class: 'row', onsubmit: submit },
    field(label, input),
    h('button', { 'aria-label': `Set ${label}` }, 'Set'),
  );
}

function settings(link: Link, { timers, values, messages }: Sign, report: Report): HTMLElement {
  const number = (): HTMLInputElement => h('input', { type: 'number', step: 'any', required: true });
  const setValue = (name: string) => (text: string) =>
    report(link.send('value', `${name}=${text}`), `${name} is ${text || 'empty'}.`);
  return h(
    'div',
    { class: 'controls' },
    setting('Brightness, %', number(), (text) => report(link.send('brightness', text), `The brightness is ${text}%.`)),
    ...timers.map(({ name }) =>
      timerControl(name, (action) => report(link.send('timer', `${name}=${action}`), `Timer ${name}: ${action}.`)),
    ),
    ...values.map(({ name }) => setting(name, number(), setValue(name))),
    ...messages.map(({ name, initial }) => setting(name, h('input', { value: initial }), setValue(name))),
  );
}

function commands(link: Link, sign: Sign, report: Report): HTMLElement[] {
  const tile = h(
    'select',
    { 'aria-label': 'Tile', hidden: sign.packs.length === 1 },
    ...sign.packs.map(({ name }) => option(name, name)),
  );
  const force = h('input', { type: 'checkbox' });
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
    settings(link, sign, report),
  ];
}

export async function sendToBoard(compiler: Compiler, sign: Sign): Promise<void> {
  // The browser rejects this when the user chooses no port.
  const port = await navigator.serial.requestPort().catch(() => null);
  if (!port) {
    return;
  }
  const controls = h('div', { class: 'send' });
  const output = h('pre', { class: 'output', role: 'status' }, 'Connecting…');
  const about = h(
    'p',
    { class: 'quiet' },
    'The board shows the sign for as long as this dialog is open. To keep it there, download it. ',
    'Values, messages and timers are set in the sign that the board already has.',
  );
  const dialog = openDialog('Send to a board', about, h('ul', { class: 'needs' }, ...needs(sign)), controls, output);
  let latest: unknown = null;
  const report = async (task: Promise<Outcome<unknown>>, done: string): Promise<void> => {
    latest = task;
    output.textContent = 'Sending…';
    output.classList.remove('bad');
    const { value, diagnostics } = await task;
    if (task === latest) {
      output.classList.toggle('bad', !value);
      const answer = typeof value === 'string' ? value : value ? done : errorText(diagnostics);
      output.textContent = [answer, warningText(diagnostics)].filter(Boolean).join('\n');
    }
  };
  const closed = new Promise((resolve) => dialog.addEventListener('close', resolve));
  const connecting = compiler.connect(port);
  await report(connecting, 'Connected.');
  const { value: link } = await connecting;
  if (link) {
    fill(controls, ...commands(link, sign, report));
    void report(link.status(), '');
    await closed;
    await link.close();
  }
}
