/* What belongs to this browser tab alone: its address, and values that outlive a reload. */

export const tabUrl = (): URL => new URL(location.href);

export const setTabAddress = (hash: string, replace: boolean): void =>
  history[replace ? 'replaceState' : 'pushState'](null, '', hash);

export const onTabAddress = (listener: () => void): void => addEventListener('hashchange', listener);

// Where storage is forbidden, even naming sessionStorage throws. A reload then starts afresh.

export function readTabValue(name: string): string | null {
  try {
    return sessionStorage.getItem(`latent-lab/${name}`);
  } catch {
    return null;
  }
}

export function writeTabValue(name: string, text: string): void {
  try {
    sessionStorage.setItem(`latent-lab/${name}`, text);
  } catch {}
}
