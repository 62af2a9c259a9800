/** Short messages in the corner of the page. An error, or one with an action, stays until it is closed. */
import { button, h } from './dom';
import { icon } from './icons';

const SHOWN_MS = 7000;

export const toasts = h('div', { class: 'toasts', 'aria-live': 'polite' });

export interface Toast {
  say(text: string): void;
  close(): void;
}

interface Options {
  readonly kind?: 'note' | 'error' | 'progress';
  readonly undo?: (() => void) | undefined;
}

export function toast(text: string, { kind = 'note', undo }: Options = {}): Toast {
  const words = h('span', {}, text);
  const close = (): void => element.remove();
  const undoAndClose = (): void => {
    undo?.();
    close();
  };
  const element: HTMLElement = h(
    'div',
    { class: `toast ${kind}` },
    words,
    undo && button({}, undoAndClose, 'Undo'),
    button({ class: 'plain', 'aria-label': 'Dismiss' }, close, icon('close')),
  );
  toasts.append(element);
  if (kind === 'note' && !undo) {
    setTimeout(close, SHOWN_MS);
  }
  return { say: (next) => (words.textContent = next), close };
}
