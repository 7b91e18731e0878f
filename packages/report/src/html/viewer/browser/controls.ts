import type { Command, Commands } from './commands.js';
import type { Viewer } from './viewer.js';

/** Gives each command its button. Returns the handler of their keys. */
export function createControls({ cursor, dom }: Viewer, { moves, folds }: Commands) {
  const keyCaps: Record<string, string> = { ArrowLeft: '←', ArrowRight: '→', ArrowUp: '↑', ArrowDown: '↓' };
  const perform = (command: Command) => command.plan(cursor.position().step)?.();

  function createButton(command: Command): HTMLElement {
    const keyCap = dom.element('kbd', '', keyCaps[command.key] ?? command.key);
    keyCap.ariaHidden = 'true';
    const button = dom.element('button', '', command.name, keyCap);
    button.title = `${command.help} (${keyCap.textContent})`;
    button.ariaKeyShortcuts = command.key;
    button.addEventListener('click', () => perform(command));
    // Not `disabled`, which would take the focus away.
    cursor.onMove(({ step }) => button.setAttribute('aria-disabled', String(!command.plan(step))));
    return button;
  }

  dom.byId('commands').append(...moves.map(createButton));
  dom.byId('steps-caption').append(...folds.map(createButton));

  // A list that was reached with Tab keeps the keys that scroll it.
  let scrolledByKeys: EventTarget | null = null;
  for (const list of document.querySelectorAll('ul.notes, .viewer [role="list"]'))
    list.addEventListener('focus', () => (scrolledByKeys = list.matches(':focus-visible') ? list : null));

  return (event: KeyboardEvent): void => {
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    const isCharacter = event.key.length === 1;
    if (!isCharacter && (event.shiftKey || event.target === scrolledByKeys)) return;
    const key = isCharacter ? event.key.toUpperCase() : event.key;
    const command = [...moves, ...folds].find((candidate) => candidate.key === key);
    if (!command) return;
    event.preventDefault();
    perform(command);
  };
}
