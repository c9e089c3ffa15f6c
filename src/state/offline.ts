import { create } from 'zustand';
import { notify } from './app/notices.ts';

export const useOfflineReady = create<boolean>(() => false);

/** Keeps the lab for offline use. A new release waits until the user asks for it, or until every tab has closed. */
export async function keepForOffline(): Promise<void> {
  try {
    const registration = await navigator.serviceWorker.register('./offline.js');
    const offerIfWaiting = (): void => {
      const { waiting } = registration;
      if (!waiting || !navigator.serviceWorker.controller) return;
      notify({
        text: 'A new version of the lab is ready. Your work is kept.',
        action: { label: 'Reload', run: () => switchTo(waiting) },
      });
    };
    const watchInstall = (): void => registration.installing?.addEventListener('statechange', offerIfWaiting);
    offerIfWaiting();
    watchInstall();
    registration.addEventListener('updatefound', watchInstall);
    await navigator.serviceWorker.ready;
    useOfflineReady.setState(true, true);
  } catch {
    // Plain http and some private windows have no service workers. The lab then needs its host, and "Your work" says so.
  }
}

function switchTo(release: ServiceWorker): void {
  const { port1, port2 } = new MessageChannel();
  release.addEventListener('statechange', () => release.state === 'activated' && location.reload());
  port1.onmessage = ({ data: switching }: MessageEvent<boolean>) => {
    if (switching) return;
    notify({
      tone: 'warning',
      text: 'The lab is open in another tab, whose work an update could interrupt. Close that tab first.',
      action: { label: 'Try again', run: () => switchTo(release) },
    });
  };
  release.postMessage('take over', [port2]);
}
