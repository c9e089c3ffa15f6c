import { create } from 'zustand';

type Theme = 'light' | 'dark';

const KEY = 'latent-lab/theme';
const system = matchMedia('(prefers-color-scheme: dark)');
const systemTheme = (): Theme => (system.matches ? 'dark' : 'light');

function chosenTheme(): Theme | null {
  try {
    const stored = localStorage.getItem(KEY);
    return stored === 'light' || stored === 'dark' ? stored : null;
  } catch {
    return null;
  }
}

/** The theme in force. A canvas subscribes to it, to be drawn again in the new colours. */
export const useTheme = create<Theme>(() => 'light');

function apply(theme: Theme): void {
  document.documentElement.dataset.theme = theme;
  useTheme.setState(theme, true);
}

/** Choosing the system's own theme goes back to following the system. */
export function toggleTheme(): void {
  const theme = useTheme.getState() === 'dark' ? 'light' : 'dark';
  apply(theme);
  try {
    if (theme === systemTheme()) localStorage.removeItem(KEY);
    else localStorage.setItem(KEY, theme);
  } catch {
    // Where storage is forbidden the choice lasts until the page closes.
  }
}

/** A token's present value, such as `tokenValue('--series-1')`, for a canvas. */
export const tokenValue = (name: string): string =>
  getComputedStyle(document.documentElement).getPropertyValue(name).trim();

apply(chosenTheme() ?? systemTheme());
system.addEventListener('change', () => apply(chosenTheme() ?? systemTheme()));
