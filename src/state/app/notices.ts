import { create } from 'zustand';
import { isAbort, messageOf } from '../../core/errors.ts';

/** A message that floats over whichever page is open. Warnings, errors and offers stay until dismissed. */
export interface Notice {
  text: string;
  tone?: 'info' | 'good' | 'warning' | 'danger';
  action?: { label: string; run(): void };
}

const SHOWN_MS = 6000;
const MAX_SHOWN = 3;

export const useNotices = create<{ notices: Notice[] }>(() => ({ notices: [] }));

export function notify(notice: Notice): void {
  useNotices.setState(({ notices }) => ({
    notices: [...notices.filter(({ text }) => text !== notice.text), notice].slice(-MAX_SHOWN),
  }));
  if (!notice.action && notice.tone !== 'warning' && notice.tone !== 'danger')
    setTimeout(() => dismiss(notice), SHOWN_MS);
}

/** For `.catch`: shows the error, unless it is only a cancellation. */
export function notifyError(error: unknown): void {
  if (!isAbort(error)) notify({ tone: 'danger', text: messageOf(error) });
}

export function dismiss(notice: Notice): void {
  useNotices.setState(({ notices }) => ({ notices: notices.filter((other) => other !== notice) }));
}
