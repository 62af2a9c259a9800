/** Modal dialogs. The browser keeps the focus inside one, and closes it on Escape. */
import { button, type Child, h } from './dom';
import { icon } from './icons';

export function openDialog(title: string, ...body: Child[]): HTMLDialogElement {
  const dialog: HTMLDialogElement = h(
    'dialog',
    { 'aria-label': title, onclose: () => dialog.remove() },
    h('h2', {}, title),
    ...body,
    button({ class: 'plain dismiss', 'aria-label': 'Close' }, () => dialog.close(), icon('close')),
  );
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/** Whether the user agreed. */
export async function confirmed(title: string, text: string, verb: string): Promise<boolean> {
  const dialog: HTMLDialogElement = openDialog(
    title,
    h('p', {}, text),
    h(
      'footer',
      {},
      button({}, () => dialog.close(), 'Cancel'),
      button({ class: 'danger' }, () => dialog.close('yes'), verb),
    ),
  );
  await new Promise((resolve) => dialog.addEventListener('close', resolve));
  return dialog.returnValue === 'yes';
}
