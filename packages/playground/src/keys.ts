export interface Shortcuts {
  check(): void;
  save(): void;
  /** Escape in a field. */
  leaveField(): void;
  /** A key without Ctrl or Alt that no field needs. */
  other(event: KeyboardEvent): void;
}

/** The page's keys work wherever the focus is, unless a field needs them for its text or its choice. */
export function listenToKeys(shortcuts: Shortcuts): void {
  addEventListener('keydown', (event) => {
    const { key, ctrlKey, metaKey, altKey, defaultPrevented } = event;
    const target = event.target as Element;
    if (ctrlKey || metaKey) {
      const command = key === 'Enter' ? shortcuts.check : key.toLowerCase() === 's' ? shortcuts.save : undefined;
      if (!command || altKey) return;
      event.preventDefault();
      command();
    } else if (altKey || defaultPrevented) return;
    else if (target.closest('.cm-editor, textarea, input:not([type="range"])')) {
      if (key === 'Escape') shortcuts.leaveField();
    } else if (!target.closest('select') || key === 'ArrowLeft' || key === 'ArrowRight') shortcuts.other(event);
  });
}
