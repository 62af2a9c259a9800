/** A row of tabs, which the arrow keys move along. */
import { button, type Child, fill, h } from './dom';

const STEPS: Partial<Record<string, number>> = { ArrowLeft: -1, ArrowRight: 1 };

export class Tabs {
  readonly element: HTMLElement;
  readonly #onSelect: (key: string) => void;

  constructor(label: string, onSelect: (key: string) => void) {
    this.#onSelect = onSelect;
    this.element = h('div', {
      class: 'tabs',
      role: 'tablist',
      'aria-label': label,
      onkeydown: (event: KeyboardEvent) => this.#move(event),
    });
  }

  show(keys: readonly string[], selected: string, badge: (key: string) => Child = () => null): void {
    const tab = (key: string): HTMLElement =>
      button(
        {
          role: 'tab',
          'aria-selected': String(key === selected),
          tabindex: key === selected ? 0 : -1,
          'data-key': key,
        },
        () => this.#onSelect(key),
        h('span', {}, key),
        badge(key),
      );
    fill(this.element, ...keys.map(tab));
  }

  #move(event: KeyboardEvent): void {
    const step = STEPS[event.key];
    const tabs = [...this.element.querySelectorAll('button')];
    const next = step && tabs.at((tabs.findIndex((tab) => tab === event.target) + step) % tabs.length);
    if (next) {
      event.preventDefault();
      next.focus();
      next.click();
    }
  }
}
