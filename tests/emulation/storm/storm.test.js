// A brief storm, and the proof that it notices each kind of harm. scripts/storm runs a long one.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { FAULTS } from '../rig/faults.js';
import { MS, SPWM_CHIPS } from '../rig/index.js';
import { build } from '../rig/signs.js';
import { TARGETS } from '../targets.js';
import { describeFailure, runSeed, runStorm, stormBoard } from './run.js';

const SEED = 1;

/** S-PWM chips are slow to emulate, so those on a Pico 2 are left to scripts/storm. */
const isBrief = ({ board, driver }) => board !== 'pico2' || !SPWM_CHIPS[driver];

for (const target of TARGETS.filter(isBrief)) {
  test(`the ${target.board} with its ${target.driver} driver survives a storm`, () => {
    const failed = runSeed(target, SEED).filter(({ failure }) => failure);
    assert.deepEqual(failed.map(describeFailure), []);
  });
}

const [UNO] = TARGETS;
const GLITCH = { name: 'card-flip-miso', value: 0, ns: 100 * MS };

test('a slow card that refuses its sectors just after it starts is started again at once', () => {
  const trait = { name: 'card-slow-start', value: 200, ns: 0 };
  const events = [{ name: 'card-wedge', ns: 100 * MS }];
  assert.equal(runStorm(stormBoard(UNO, SEED), [{ trait, events }])[0].failure, '');
});

/** The outcome of a mild burst, on a board to which `sabotage` is done at the same moment. */
function outcomeOf(sabotage, trait = null) {
  const board = stormBoard(UNO, SEED);
  board.at(GLITCH.ns, () => sabotage(board));
  return runStorm(board, [{ trait, events: [GLITCH] }])[0];
}

test('a storm notices a wrong frame', () => {
  const other = build({ display: UNO.display, pages: [{ text: 'Other' }] });
  assert.match(outcomeOf(({ panel }) => panel.expect(other)).failure, /a wrong frame/);
});

test('a storm notices a sign that stops, and takes a code only if it names the cause', () => {
  assert.match(outcomeOf(FAULTS['card-out'].apply).failure, /no play .* code 1/);
  const { failure, code } = outcomeOf(() => {}, { name: 'card-out', ns: 0 });
  assert.deepEqual([failure, code], ['', 1]);
});

test('a storm notices a broken rule', () => {
  const slowWires = (board) => FAULTS['panel-slow-wires'].apply(board, 1000);
  assert.match(outcomeOf(slowWires).failure, /pulse-width/);
});
