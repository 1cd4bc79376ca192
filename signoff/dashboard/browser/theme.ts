import { h } from './dom.js';

const STORAGE_KEY = 'opsc-flow-theme';

/** A browser may deny a local file its storage; the choice then lasts until the page is closed. */
function withStorage<Value>(use: (storage: Storage) => Value): Value | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

/** Applies the system's theme, or the one chosen earlier, and gives the button that switches it. */
export function themeButton(changed: () => void): HTMLElement {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const button = h('button', { type: 'button', class: 'theme' });
  const apply = (theme: string): void => {
    const other = theme === 'dark' ? 'light' : 'dark';
    document.documentElement.dataset.theme = theme;
    button.value = other;
    button.textContent = other === 'dark' ? 'Dark' : 'Light';
    button.ariaLabel = `Switch to the ${other} theme`;
    changed();
  };
  const follow = (): void =>
    apply(withStorage((storage) => storage.getItem(STORAGE_KEY)) ?? (system.matches ? 'dark' : 'light'));
  button.addEventListener('click', () => {
    withStorage((storage) => storage.setItem(STORAGE_KEY, button.value));
    apply(button.value);
  });
  system.addEventListener('change', follow);
  follow();
  return button;
}
