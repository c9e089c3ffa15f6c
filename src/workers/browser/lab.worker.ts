// The entry of every worker. It holds no code that a chunk could share: WebKit evaluates an entry a second time when
// a chunk imports it, which would give the thread two kernel heaps.

const early: MessageEvent[] = [];
const hold = (event: MessageEvent): number => early.push(event);
addEventListener('message', hold);

import('./serve.ts')
  .then(({ serveKind }) => serveKind(self.name))
  .then(() => {
    removeEventListener('message', hold);
    for (const { data } of early.splice(0)) dispatchEvent(new MessageEvent('message', { data }));
  }, reportError);
