import { create } from 'zustand';
import { onTabAddress, setTabAddress, tabUrl } from './tab.ts';

export const PAGE_NAMES = ['data', 'train', 'tune', 'compare', 'for-you', 'explore', 'learn'] as const;
/** Home has no name in the address, and no place in the navigation. */
export type PageName = 'home' | (typeof PAGE_NAMES)[number];

/** `#/learn/overfitting?seed=3` is page "learn", path "overfitting", query "seed=3". A static host never sees it. */
export interface Route {
  page: PageName;
  path: string;
  query: string;
}

function readRoute(): Route {
  const [, name, path = '', query = ''] = /^#?\/?([^/?]*)\/?([^?]*)\??(.*)$/s.exec(tabUrl().hash) ?? [];
  const page = PAGE_NAMES.find((known) => known === name);
  return page ? { page, path, query } : { page: 'home', path: '', query: '' };
}

export const useRoute = create<Route>(() => ({ page: 'home', path: '', query: '' }));

export const hrefOf = (page: PageName, { path, query }: Partial<Omit<Route, 'page'>> = {}): string =>
  `#/${page === 'home' ? '' : page}${path ? `/${path}` : ''}${query ? `?${query}` : ''}`;

/** `replace` rewrites the present entry of the history instead of adding one. */
export function navigate(page: PageName, to: Partial<Omit<Route, 'page'>> & { replace?: boolean } = {}): void {
  const href = hrefOf(page, to);
  if (href === tabUrl().hash) return;
  setTabAddress(href, to.replace ?? false);
  useRoute.setState(readRoute());
}

export function startRoute(): void {
  const follow = (): void => useRoute.setState(readRoute());
  onTabAddress(follow);
  follow();
}
