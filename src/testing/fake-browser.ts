import 'fake-indexeddb/auto';
import { IDBFactory } from 'fake-indexeddb';
import { strToU8, zipSync } from 'fflate';
import { onTestFinished, vi } from 'vitest';
import { createLoadApi } from '../workers/api/load.ts';
import { projectApi } from '../workers/api/project.ts';
import { recommendApi } from '../workers/api/recommend.ts';
import { sessionApi } from '../workers/api/session.ts';
import type { Thread } from '../workers/transport/bridge.ts';
import { serve, type WorkerApi } from '../workers/transport/endpoint.ts';
import { threeCamps } from './three-camps.ts';

/*
 * The state layer without a browser. Each tab has its own copy of src/state, its own address and its own session
 * storage; all share one IndexedDB. The workers are the real ones, behind real message ports, on this thread.
 */

/** The number of ratings in what stands in for the built-in films. */
export const SAMPLE_RATINGS = 150;

let busy = 0;

function counted<T>(work: Promise<T>): Promise<T> {
  busy++;
  return work.finally(() => busy--);
}

/** Resolves once no tab has anything left to do. */
export async function settle(): Promise<void> {
  for (let quiet = 0; quiet < 25; quiet = busy > 0 ? 0 : quiet + 1) await new Promise(setImmediate);
}

const { transaction } = IDBDatabase.prototype;
IDBDatabase.prototype.transaction = function (...parameters) {
  const started = transaction.apply(this, parameters);
  void counted(
    new Promise((ended) => {
      for (const event of ['complete', 'abort']) started.addEventListener(event, ended);
    }),
  );
  return started;
};
const { arrayBuffer } = Blob.prototype;
Blob.prototype.arrayBuffer = function () {
  return counted(arrayBuffer.call(this));
};

function spawnThread(kind: string): Thread {
  const load = createLoadApi({ spawn: () => spawnThread('block'), count: 1 });
  const apis: Record<string, object> = { load, project: projectApi, recommend: recommendApi, session: sessionApi };
  const methods = Object.entries(apis[kind] as WorkerApi).map(([name, method]) => [
    name,
    (request: never, job: never) => counted((async () => method(request, job))()),
  ]);
  const { port1, port2 } = new MessageChannel();
  serve(Object.fromEntries(methods), port2);
  return { endpoint: port1, terminate: () => port1.close(), onDeath() {} };
}

// A thread has one kernel, so all tabs share what lies below the state layer.
const SHARED = import.meta.glob(['../core/**/*.ts', '../workers/{api,transport}/*.ts', '!**/*.test.ts'], {
  eager: true,
});
for (const [path, module] of Object.entries(SHARED)) vi.doMock(path, () => module as object);
vi.doMock('../workers/browser/spawn.ts', () => ({ spawnThread, coreCount: () => 1 }));

const channels = new Set<FakeChannel>();

class FakeChannel {
  onmessage?: (event: { data: unknown }) => void;

  constructor() {
    channels.add(this);
  }

  postMessage(data: unknown): void {
    for (const other of channels) if (other !== this) setImmediate(() => other.onmessage?.({ data }));
  }
}

/** Starts again with empty storage and no tabs. */
export function newBrowser(): void {
  const sample = zipSync({ 'ratings.csv': strToU8(threeCamps({ users: 5 })['ratings.csv']) });
  channels.clear();
  vi.stubGlobal('indexedDB', new IDBFactory());
  vi.stubGlobal('BroadcastChannel', FakeChannel);
  vi.stubGlobal('navigator', {});
  vi.stubGlobal('fetch', async () => ({ ok: true, blob: async () => new Blob([sample]) }));
  onTestFinished(settle);
}

const importState = async () => ({
  ...(await import('../state/start.ts')),
  ...(await import('../state/app/notices.ts')),
  ...(await import('../state/app/question.ts')),
  ...(await import('../state/app/route.ts')),
  ...(await import('../state/data/dataset.ts')),
  ...(await import('../state/data/load.ts')),
  ...(await import('../state/data/pending.ts')),
  ...(await import('../state/data/stored-datasets.ts')),
  ...(await import('../state/experiment/experiment.ts')),
  ...(await import('../state/experiment/test-file.ts')),
  ...(await import('../state/models/fit.ts')),
  ...(await import('../state/models/library.ts')),
  ...(await import('../state/recommend/import-ratings.ts')),
  ...(await import('../state/recommend/my-ratings.ts')),
  ...(await import('../state/storage/database.ts')),
  ...(await import('../state/storage/persistence.ts')),
  ...(await import('../state/storage/undo.ts')),
  ...(await import('../state/train/train.ts')),
  ...(await import('../state/tune/actions.ts')),
  ...(await import('../state/tune/imported.ts')),
  ...(await import('../state/tune/sweep.ts')),
  ...(await import('../state/work/project.ts')),
  ...(await import('../state/work/work-list.ts')),
});

export type Tab = Awaited<ReturnType<typeof importState>> & {
  address(): string;
  /** Follows a link, and does what Tune does when it is first drawn. */
  visit(address: string): Promise<void>;
  /** Drops files, by name, and gives `answer` if a question comes. */
  drop(files: Record<string, string>, answer?: string): Promise<void>;
  /** Runs something that may ask a question, and resolves to whether it did. */
  answering(answer: string | null, action: () => Promise<unknown>): Promise<boolean>;
  reload(): Promise<Tab>;
};

export async function openTab(address = '', session = new Map<string, string>()): Promise<Tab> {
  const url = new URL(address, 'http://lab.test/');
  let onAddress = (): void => {};
  const goTo = (hash: string): void => {
    url.hash = new URL(hash, url).hash;
  };
  vi.resetModules();
  vi.doMock('../state/app/tab.ts', () => ({
    tabUrl: () => url,
    setTabAddress: goTo,
    onTabAddress(listener: () => void) {
      onAddress = listener;
    },
    readTabValue: (name: string) => session.get(name) ?? null,
    writeTabValue: (name: string, text: string) => session.set(name, text),
  }));
  const state = await importState();
  const started = state.startLab();
  const channel = [...channels].at(-1) as FakeChannel;
  const drawn = async (): Promise<void> => {
    const { page } = state.useRoute.getState();
    if (page === 'train') state.startTrain();
    if (page === 'tune') state.startTune();
    await Promise.all([started, state.loadMyRatings()]);
    await settle();
    if (page === 'tune') await state.restoreSweep().then(settle);
  };
  await drawn();
  const answering: Tab['answering'] = async (answer, action) => {
    let asked = false;
    const stop = state.useQuestion.subscribe((question) => {
      asked ||= question !== null;
      question?.reply(answer);
    });
    await action().then(settle).finally(stop);
    return asked;
  };
  return {
    ...state,
    answering,
    address: () => url.hash,
    visit(hash) {
      goTo(hash);
      onAddress();
      return drawn();
    },
    async drop(files, answer) {
      const dropped = Object.entries(files).map(([name, text]) => ({ name, blob: new Blob([text]) }));
      await answering(answer ?? null, () => state.loadFiles(dropped));
    },
    reload() {
      channels.delete(channel);
      return openTab(url.href, new Map(session));
    },
  };
}
