// Writes the panel's pins as a Value Change Dump, which PulseView, GTKWave and sigrok-cli read.
import { closeSync, openSync, writeFileSync } from 'node:fs';
import { DATA_SHIFT } from './pins.js';

const CONTROL_NAMES = ['A', 'B', 'C', 'D', 'E', 'OE', 'CLK', 'LAT'];
const FIRST_CODE = 'a'.charCodeAt(0);
const FLUSH_CHARACTERS = 1 << 16;

export class VcdWriter {
  #file;
  #text;
  #word;
  #ns = 0;
  #codes;

  /** Becomes the panel's trace until it is closed. The file's time 0 is `startNs`. */
  constructor(path, panel, startNs = 0) {
    const lanes = panel.pack.wall.laneNames.map((name, lane) => {
      const safe = name.replace(/\W/g, '_') || `lane${lane}`;
      return CONTROL_NAMES.includes(safe) ? `${safe}_data` : safe;
    });
    const names = [...CONTROL_NAMES.slice(0, DATA_SHIFT), ...lanes];
    this.#codes = names.map((_, bit) => String.fromCharCode(FIRST_CODE + bit));
    const wires = names.map((name, bit) => `$var wire 1 ${this.#codes[bit]} ${name} $end\n`);
    this.#file = openSync(path, 'w');
    this.#text = `$timescale 1 ns $end\n$scope module panel $end\n${wires.join('')}`;
    this.#text += '$upscope $end\n$enddefinitions $end\n#0\n';
    this.#word = ~panel.word;
    this.panel = panel;
    this.startNs = startNs;
    this.change(panel.word, startNs);
    panel.trace = this;
  }

  change(word, ns) {
    const changed = (word ^ this.#word) & (2 ** this.#codes.length - 1);
    const wholeNs = Math.round(ns - this.startNs);
    if (changed !== 0 && wholeNs > this.#ns) {
      this.#text += `#${wholeNs}\n`;
      this.#ns = wholeNs;
    }
    for (let left = changed; left !== 0; left &= left - 1) {
      const bit = 31 - Math.clz32(left & -left);
      this.#text += `${(word >> bit) & 1}${this.#codes[bit]}\n`;
    }
    this.#word = word;
    if (this.#text.length > FLUSH_CHARACTERS) {
      writeFileSync(this.#file, this.#text);
      this.#text = '';
    }
  }

  close() {
    const endNs = Math.max(this.#ns + 1, Math.round(this.panel.nowNs - this.startNs));
    writeFileSync(this.#file, `${this.#text}#${endNs}\n`);
    closeSync(this.#file);
    this.panel.trace = null;
  }
}
