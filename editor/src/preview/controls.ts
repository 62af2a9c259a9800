/** The simulated board's clock and keys, and the timers, values, messages, inputs and sensors that the sign uses. */
import type { Frame, Message, Sign } from '../compiler/types';
import type { Outline } from '../script/outline';
import { button, field, fill, group, h, option } from '../ui/dom';
import { formatTimer } from '../ui/format';
import { WallClock } from './clock';
import { type Playback, utcText } from './playback';
import { timerControl } from './timer';

const KEYS = ['Menu', 'Up', 'Down', 'Back'];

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
  #readings: HTMLElement[] = [];

  constructor(playback: Playback) {
    this.#playback = playback;
    this.#time.addEventListener('change', () => {
      if (this.#time.validity.valid) {
        playback.restart({ at: utcText(this.#clock.toUtcMs(this.#time.value)) });
      }
    });
    playback.frame.watch(() => this.#showTime());
    playback.frame.watch((frame) => this.#showTimers(frame));
  }

  show(sign: Sign, outline: Outline): void {
    const playback = this.#playback;
    this.#clock = new WallClock(outline.timeZone);
    // A control that is no longer shown could not be undone.
    const { input = [] } = playback.controls;
    if (input.some((held) => !outline.inputs.includes(held))) {
      playback.control({ input: input.filter((held) => outline.inputs.includes(held)) });
    }
    this.#readings = sign.timers.map(() => h('span', { class: 'reading', role: 'timer' }));
    this.#showTimers(playback.frame.value);
    fill(
      this.element,
      ...sign.timers.map(({ name }, index) =>
        timerControl(name, (action) => this.#commandTimer(name, action), this.#readings[index]),
      ),
      ...sign.values.map(({ name }) => this.#value(name)),
      ...sign.messages.map((message) => this.#message(message)),
      group(
        `Clock (${this.#clock.zone})`,
        this.#time,
        button({}, () => playback.restart({ at: utcText(Date.now()) }), 'Now'),
      ),
      group('Keys', ...KEYS.map((key) => button({ 'data-key': key }, () => this.#press(key), key))),
      sign.programs.length > 1 && this.#programs(sign),
      (outline.hasConditionalPages || playback.controls.pages !== undefined) && this.#pages(),
      outline.inputs.length > 0 && group('Inputs', ...outline.inputs.map((number) => this.#input(number))),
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

  #showTimers(frame: Frame | null): void {
    this.#readings.forEach((element, index) => {
      const { seconds = 0, running = false } = frame?.timers[index] ?? {};
      element.textContent = formatTimer(seconds);
      element.classList.toggle('running', running);
    });
  }

  #commandTimer(name: string, action: string): void {
    this.#playback.commandTimer(name, action);
    this.#playback.running.value ||= action === 'start';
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

  #pages(): HTMLElement {
    const select: HTMLSelectElement = h(
      'select',
      { 'data-key': 'pages', onchange: () => this.#playback.control({ pages: select.value || undefined }) },
      option('', 'Those that hold'),
      option('all', 'All of them'),
    );
    select.value = this.#playback.controls.pages ?? '';
    return field('Pages to play', select);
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

  /** What a value or message has been set to. */
  #setting(name: string): string | undefined {
    return this.#playback.controls.value?.find((value) => value.startsWith(`${name}=`))?.slice(name.length + 1);
  }

  #set(name: string, text: string | undefined): void {
    const others = (this.#playback.controls.value ?? []).filter((value) => !value.startsWith(`${name}=`));
    this.#playback.control({ value: text === undefined ? others : [...others, `${name}=${text}`] });
  }

  #value(name: string): HTMLElement {
    return this.#number(`Value: ${name}`, this.#setting(name), (text) => this.#set(name, text));
  }

  #message({ name, initial }: Message): HTMLElement {
    const label = `Message: ${name}`;
    const input: HTMLInputElement = h('input', {
      value: this.#setting(name) ?? initial,
      'data-key': label,
      oninput: () => this.#set(name, input.value),
    });
    return field(label, input);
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
