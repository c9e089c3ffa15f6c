/* Resumable work holds a lock, so that a tab can tell work that a reload cut off from work that another tab is doing. */

/** How long a page that is being reloaded may still hold its lock. */
const LOCK_WAIT_MS = 1500;

// Locks are missing on plain http, and refused where storage is forbidden.

export function holdLock(name: string, until: Promise<unknown>): void {
  navigator.locks?.request(`latent-lab ${name}`, { mode: 'shared' }, () => until).catch(() => {});
}

export function isLocked(name: string): Promise<boolean> {
  const free = navigator.locks?.request(`latent-lab ${name}`, { signal: AbortSignal.timeout(LOCK_WAIT_MS) }, () => {});
  return Promise.resolve(free).then(
    () => false,
    (error) => error?.name !== 'SecurityError',
  );
}
