import { createContext, use } from 'react';
import { isInputError } from '../../../core/errors.ts';
import type { WorkGroup } from '../../../core/files/stored-record.ts';
import { NO_ATTEMPT } from '../../../lessons/class/hand-in.ts';
import type { Attempt, WorkKind } from '../../../lessons/class/records.ts';
import type { LessonSession } from '../../../lessons/engine/session.ts';
import { applyControls, type ControlValues } from '../../../lessons/format/controls.ts';
import type { Exercise, Lab } from '../../../lessons/format/lesson.ts';
import { workKey } from '../../../state/learn/progress.ts';
import { keep, useRecord } from '../../../state/learn/records.ts';

/** What every part of a lesson on the screen needs to know. */
export interface LessonContext {
  session: LessonSession;
  /** Where the work is kept, and under what name. */
  scope: string;
  group: WorkGroup;
  /** In an assignment, a worked solution opens only after a right answer. */
  assignment: boolean;
}

export const LessonProvider = createContext<LessonContext | null>(null);

export function useLesson(): LessonContext {
  const context = use(LessonProvider);
  if (!context) throw new Error('A part of a lesson was shown outside a lesson.');
  return context;
}

/** Like `useState`, but kept as one record of the student's work. */
export function useKept<T>(kind: WorkKind, id: string): [T | undefined, (value: T | undefined) => void] {
  const { session, scope, group } = useLesson();
  const key = workKey(scope, session.lesson, kind, id);
  return [useRecord<T>(key), (value) => keep(key, value, group)];
}

export function useAttempt({ id }: Exercise): [Attempt, (change: Partial<Attempt>) => void] {
  const [attempt = NO_ATTEMPT, set] = useKept<Attempt>('answer', id);
  return [attempt, (change) => set({ ...attempt, ...change })];
}

/** A lab's changed controls. Values that an edited lab no longer allows are dropped. */
export function useControls(lab: Lab): [ControlValues, (values: ControlValues | undefined) => void] {
  const [values = {}, set] = useKept<ControlValues>('lab', lab.id);
  try {
    applyControls(lab, values);
    return [values, set];
  } catch (error) {
    if (isInputError(error)) return [{}, set];
    throw error;
  }
}
