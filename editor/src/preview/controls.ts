/** The simulated board's clock, program, values, inputs, sensors and keys: those that the sign uses. */
import type { Sign } from '../compiler/types';
import type { Outline } from '../script/outline';
import { button, type Child, field, fill, h, option } from '../ui/dom';
import { WallClock } from './clock';
import { type Playback, utcText } from './playback';

const KEYS = ['Menu', 'Up', 'Down', 'Back'];

function group(label: string, ...controls: Child[]): HTMLElement {
  return h(
    'div',
    { class: 'field', role: 'group', 'aria-label': label },
    h('span', {}, label),
    h('div', { class: 'row' }, ...controls),
  );
}

export class BoardControls {
  readonly element = h('div', { class: 'controls' });
  readonly #playback: Playback;
  /** A board keeps the years 2000 to 2099. */
  readonly #time = h('input', {
    type: 'datetime-local',
    step: 1,
    min: '2000-01-02T00:00',
    max: '2099-12-30T00:00',
    required: true,
    'aria-label': 'Clock',
  });
  #clock = new WallClock('UTC');

  constructor(playback: Playback) {
    this.#playback = playback;
    this.#time.addEventListener('change', () => {
      if (this.#time.validity.valid) {
        playback.restart({ at: utcText(this.#clock.toUtcMs(this.#time.value)) });
      }
    });
    playback.frame.watch(() => this.#showTime());
  }

  show(sign: Sign, outline: Outline): void {
    const playback = this.#playback;
    this.#clock = new WallClock(outline.timeZone);
    // A control that is no longer shown could not be undone.
    const { input = [] } = playback.controls;
    if (input.some((held) => !outline.inputs.includes(held))) {
      playback.control({ input: input.filter((held) => outline.inputs.includes(held)) });
    }
    fill(
      this.element,
      group(
        `Clock (${this.#clock.zone})`,
        this.#time,
        button({}, () => playback.restart({ at: utcText(Date.now()) }), 'Now'),
      ),
      group('Keys', ...KEYS.map((key) => button({ 'data-key': key }, () => this.#press(key), key))),
      sign.programs.length > 1 && this.#programs(sign),
      outline.inputs.length > 0 && group('Inputs', ...outline.inputs.map((number) => this.#input(number))),
      ...outline.values.map((name) => this.#value(name)),
      outline.hasTemperature && this.#temperature(),
      outline.hasLightSensor && this.#light(),
    );
  }

  #showTime(): void {
    const time = this.#clock.read(Date.parse(this.#playback.controls.at ?? '') + this.#playback.seconds * 1000);
    if (document.activeElement !== this.#time && this.#time.value !== time) {
      this.#time.value = time;
    }
  }

  #press(key: string): void {
    const playback = this.#playback;
    playback.control({
      key: [...(playback.controls.key ?? []), `${key.toLowerCase()}@${playback.seconds.toFixed(3)}s`],
    });
    playback.running.value = true;
  }

  #programs({ programs }: Sign): HTMLElement {
    const select: HTMLSelectElement = h(
      'select',
      { 'data-key': 'program', onchange: () => this.#playback.control({ program: select.value || undefined }) },
      option('', 'As scheduled'),
      ...programs.map(({ name }, index) => option(String(index + 1), name || `Program ${index + 1}`)),
    );
    select.value = this.#playback.controls.program ?? '';
    return field('Program', select);
  }

  #input(number: string): HTMLElement {
    const held = (): readonly string[] => this.#playback.controls.input ?? [];
    const toggle = (): void => {
      const others = held().filter((input) => input !== number);
      this.#playback.control({ input: held().includes(number) ? others : [...others, number] });
      element.setAttribute('aria-pressed', String(held().includes(number)));
    };
    const element: HTMLElement = button(
      { 'aria-pressed': String(held().includes(number)), 'data-key': number },
      toggle,
      number,
    );
    return element;
  }

  #number(label: string, value: string | undefined, set: (text: string | undefined) => void): HTMLElement {
    const input: HTMLInputElement = h('input', {
      type: 'number',
      step: 'any',
      value,
      'data-key': label,
      oninput: () => set(input.value || undefined),
    });
    return field(label, input);
  }

  #value(name: string): HTMLElement {
    const values = (): readonly string[] => this.#playback.controls.value ?? [];
    const isThis = (value: string): boolean => value.startsWith(`${name}=`);
    return this.#number(
      `Value: ${name}`,
      values()
        .find(isThis)
        ?.slice(name.length + 1),
      (text) => {
        const others = values().filter((value) => !isThis(value));
        this.#playback.control({ value: text === undefined ? others : [...others, `${name}=${text}`] });
      },
    );
  }

  #temperature(): HTMLElement {
    return this.#number('Temperature, °C', this.#playback.controls.temperature, (temperature) =>
      this.#playback.control({ temperature }),
    );
  }

  #light(): HTMLElement {
    const slider: HTMLInputElement = h('input', {
      type: 'range',
      value: parseInt(this.#playback.controls.light ?? '100'),
      'data-key': 'light',
      oninput: () => this.#playback.control({ light: `${slider.value}%` }),
    });
    return field('Daylight', slider);
  }
}
