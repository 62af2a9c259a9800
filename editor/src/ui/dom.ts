/** Builds elements. A string always becomes a text node or an attribute's value, never markup. */

export type Child = Node | string | false | null | undefined;

type Listeners = { [Name in keyof HTMLElementEventMap as `on${Name}`]?: (event: HTMLElementEventMap[Name]) => void };
type Attributes = Listeners | Record<string, string | number | boolean | undefined | ((event: never) => void)>;

function present(children: Child[]): (Node | string)[] {
  return children.filter((child) => typeof child === 'string' || child instanceof Node);
}

export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes) as [
    string,
    string | number | boolean | undefined | EventListener,
  ][]) {
    if (typeof value === 'function') {
      element.addEventListener(name.slice('on'.length), value);
    } else if (value !== undefined && value !== false) {
      element.setAttribute(name, value === true ? '' : String(value));
    }
  }
  element.append(...present(children));
  return element;
}

/** Replaces an element's children. The focus stays on the child that has the same `data-key`. */
export function fill(element: HTMLElement, ...children: Child[]): void {
  const focused = element.querySelector<HTMLElement>(':focus')?.dataset.key;
  element.replaceChildren(...present(children));
  if (focused !== undefined) {
    [...element.querySelectorAll<HTMLElement>('[data-key]')].find(({ dataset }) => dataset.key === focused)?.focus();
  }
}

export function button(attributes: Attributes, onclick: () => unknown, ...children: Child[]): HTMLButtonElement {
  return h('button', { type: 'button', ...attributes, onclick: () => void onclick() }, ...children);
}

export function field(label: string, ...controls: Child[]): HTMLLabelElement {
  return h('label', { class: 'field' }, h('span', {}, label), ...controls);
}

/** A field with several controls, each of which has a name of its own. */
export function group(label: string, ...controls: Child[]): HTMLElement {
  return h(
    'div',
    { class: 'field', role: 'group', 'aria-label': label },
    h('span', {}, label),
    h('div', { class: 'row' }, ...controls),
  );
}

export function option(value: string, label: string): HTMLOptionElement {
  return h('option', { value }, label);
}

/** The compiler's help puts code between backticks. */
export function withCode(text: string): Child[] {
  return text.split('`').map((part, index) => (index % 2 === 1 ? h('code', {}, part) : part));
}

/** Asks for files, and gives them to `use`. */
export function chooseFiles(use: (files: File[]) => unknown, accept = ''): void {
  const input = h('input', {
    type: 'file',
    multiple: true,
    accept,
    onchange: () => void use([...(input.files ?? [])]),
  });
  input.click();
}

export function saveFile(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  h('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
