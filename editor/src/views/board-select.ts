/** The list in which the user chooses their board. The browser keeps the choice, as firmware for another will not work. */
import type { Project, Sign } from '../compiler/types';
import { scriptOf } from '../project/text';
import { child, parseTree, textOf } from '../script/tree';
import { Signal } from '../signal';
import { fill, h, option } from '../ui/dom';

const KEY = 'dmdpack board';

function recall(): string | null {
  try {
    return localStorage.getItem(KEY);
  } catch {
    return null;
  }
}

export const chosenBoard = new Signal(recall());

function remember(board: string): void {
  chosenBoard.value = board;
  try {
    localStorage.setItem(KEY, board);
  } catch {
    // It then lasts as long as the tab.
  }
}

export function boardSelect(): HTMLSelectElement {
  const select: HTMLSelectElement = h('select', { onchange: () => remember(select.value) });
  return select;
}

/** Selects the board that the script names, or else the user's, or else the first that can play the sign. */
export function listBoards(select: HTMLSelectElement, project: Project, { verdicts }: Sign): void {
  fill(select, ...verdicts.map(({ board, plays }) => option(board, plays ? board : `${board} (cannot play it)`)));
  const player = textOf(child(child(parseTree(scriptOf(project)), 'display'), 'player'));
  const indexes = [player, chosenBoard.value].map((name) => verdicts.findIndex(({ board }) => board === name));
  select.selectedIndex = [...indexes, verdicts.findIndex(({ plays }) => plays)].find((index) => index >= 0) ?? 0;
}
