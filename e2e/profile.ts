import type { Page } from '@playwright/test';

/** All that a browser holds for the lab's origin, as JSON. A Blob is `{ $blob: base64, type }`. */
export interface Profile {
  localStorage: Record<string, string>;
  databases: {
    name: string;
    version: number;
    stores: { name: string; keyPath: string | string[] | null; records: unknown[] }[];
  }[];
}

/** Opens an empty page of the lab's origin. */
export async function leaveLab(page: Page, url: string): Promise<void> {
  await page.route('**/other.html', (route) =>
    route.fulfill({ contentType: 'text/html', body: '<title>Other</title>' }),
  );
  await page.goto(`${url}other.html`);
}

/** `page` is any page of the origin on which the lab is not running. */
export const readProfile = (page: Page): Promise<Profile> =>
  page.evaluate(async () => {
    const result = <T>(request: IDBRequest<T>): Promise<T> =>
      new Promise((resolve, reject) => {
        request.onsuccess = () => resolve(request.result);
        request.onerror = () => reject(request.error);
      });
    const encode = async (value: unknown): Promise<unknown> => {
      if (value instanceof Blob) {
        const bytes = new Uint8Array(await value.arrayBuffer());
        return { $blob: btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join('')), type: value.type };
      }
      if (Array.isArray(value)) return Promise.all(value.map(encode));
      if (typeof value === 'number' && !Number.isFinite(value)) throw new Error(`JSON cannot hold ${value}.`);
      if (typeof value !== 'object' || value === null) return value;
      if (value.constructor !== Object) throw new Error(`JSON cannot hold a ${value.constructor.name}.`);
      const fields = Object.entries(value).map(async ([name, field]) => [name, await encode(field)]);
      return Object.fromEntries(await Promise.all(fields));
    };
    const databases: Profile['databases'] = [];
    for (const { name = '' } of await indexedDB.databases()) {
      const database = await result(indexedDB.open(name));
      const stores = [...database.objectStoreNames].map(async (storeName) => {
        const store = database.transaction(storeName).objectStore(storeName);
        const records = await Promise.all((await result(store.getAll())).map(encode));
        return { name: storeName, keyPath: store.keyPath, records };
      });
      databases.push({ name, version: database.version, stores: await Promise.all(stores) });
      database.close();
    }
    return { localStorage: { ...localStorage }, databases };
  });

/** `page` is any page of the origin on which the lab has never run. */
export const plantProfile = (page: Page, json: string): Promise<void> =>
  page.evaluate(async (text) => {
    const profile: Profile = JSON.parse(text, (_, value) =>
      value?.$blob === undefined
        ? value
        : new Blob([Uint8Array.from(atob(value.$blob), (letter) => letter.charCodeAt(0))], { type: value.type }),
    );
    Object.assign(localStorage, profile.localStorage);
    for (const { name, version, stores } of profile.databases) {
      const opening = indexedDB.open(name, version);
      opening.onupgradeneeded = () => {
        for (const { name: storeName, keyPath, records } of stores) {
          const store = opening.result.createObjectStore(storeName, { keyPath });
          for (const record of records) store.add(record);
        }
      };
      await new Promise((resolve, reject) => Object.assign(opening, { onsuccess: resolve, onerror: reject }));
      opening.result.close();
    }
  }, json);
