// The rules that a part saw broken. A fault tends to repeat on every row, so each rule keeps its
// first case and a count.

export class Violations {
  #byRule = new Map();

  add(rule, ns, detail) {
    const known = this.#byRule.get(rule);
    if (known) {
      known.count++;
    } else {
      this.#byRule.set(rule, { rule, ns: Math.round(ns), detail, count: 1 });
    }
  }

  list() {
    return [...this.#byRule.values()];
  }

  rules() {
    return [...this.#byRule.keys()];
  }

  clear() {
    this.#byRule.clear();
  }
}
