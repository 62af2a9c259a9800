/** A timer's buttons, for the preview and for a board. */
import { button, type Child, group, h } from '../ui/dom';

const ACTIONS = ['Start', 'Stop', 'Reset'];

/** `command` is given "start", "stop", "reset" or a time. */
export function timerControl(name: string, command: (action: string) => unknown, reading?: Child): HTMLElement {
  const time = h('input', {
    required: true,
    placeholder: '4:30',
    pattern: '\\d{1,3}(:[0-5]\\d){1,2}',
    title: 'Minutes and seconds, such as 4:30, or 1:30:00 with hours',
    'aria-label': `Time for ${name}`,
  });
  const submit = (event: Event): void => {
    event.preventDefault();
    command(time.value);
  };
  return group(
    `Timer: ${name}`,
    reading,
    ...ACTIONS.map((action) =>
      button({ 'data-key': `${action} ${name}` }, () => command(action.toLowerCase()), action),
    ),
    h('form', { class: 'row', onsubmit: submit }, time, h('button', {}, 'Set')),
  );
}
