import { addPlugins, precacheAndRoute } from 'workbox-precaching';
import { SECURITY_POLICY } from '../../core/security-policy.ts';

/* The service worker: it keeps the whole build, so that the lab works offline. */

declare const self: {
  /** The build writes the list of its files here. */
  __WB_MANIFEST: { url: string; revision: string | null }[];
  clients: { claim(): Promise<void>; matchAll(options: { type: 'window' }): Promise<{ url: string }[]> };
  registration: { scope: string };
  skipWaiting(): Promise<void>;
  addEventListener(
    type: string,
    listener: (event: MessageEvent & { waitUntil(work: Promise<unknown>): void }) => void,
  ): void;
};

// A worker obeys only the policy in its own response, not the page's <meta>, and a plain host sends none.
addPlugins([
  {
    async handlerWillRespond({ response }) {
      const headers = new Headers(response.headers);
      headers.set('Content-Security-Policy', SECURITY_POLICY);
      return new Response(response.body, { status: response.status, headers });
    },
  },
]);

precacheAndRoute(self.__WB_MANIFEST, { ignoreURLParametersMatching: [/.*/] });

self.addEventListener('activate', (event) => event.waitUntil(self.clients.claim()));

/** The host's other pages, and other copies of the lab, use none of this one's files. */
const isLab = ({ url }: { url: string }): boolean =>
  new URL(url).pathname.replace(/\/index(\.html)?$/, '/') === new URL(self.registration.scope).pathname;

// Taking over deletes the old release's files, which another open tab may still need for its running work.
self.addEventListener('message', (event) => {
  const takeOverIfAlone = async (): Promise<void> => {
    const options = { type: 'window', includeUncontrolled: true } as const;
    const alone = (await self.clients.matchAll(options)).filter(isLab).length <= 1;
    event.ports[0]?.postMessage(alone);
    if (alone) await self.skipWaiting();
  };
  event.waitUntil(takeOverIfAlone());
});
