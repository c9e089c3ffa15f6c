import { create } from 'zustand';
import type { Job } from '../../core/job.ts';
import type { ModelRef } from '../../core/models/model.ts';
import type { ModelName } from '../../core/models/registry.ts';
import type { Answer } from '../../core/recommend/answers.ts';
import type { ListOptions } from '../../core/recommend/list.ts';
import type { Asking } from '../../core/recommend/recommender.ts';
import { coreCount } from '../../workers/browser/spawn.ts';
import { fitOnEverything } from '../models/fit.ts';
import type { LibraryModel } from '../models/library.ts';
import { createTask } from '../tasks/task.ts';
import { useImport, useImportTask } from './import-ratings.ts';
import { loadMyRatings, useMyRatings } from './my-ratings.ts';
import { inBackground } from './recommender.ts';

/** A second list, shown beside the first. */
export interface Beside {
  title: string;
  model: ModelRef;
  /** For a model that was retrained with me: my index in it, and the answers that I had given by then. */
  retrained?: { user: number; answers: readonly Answer[] };
}

interface ForYou {
  /** The model that the rest belongs to. */
  modelId: string | null;
  options: ListOptions;
  showRaw: boolean;
  asking: Asking;
  beside: Beside | null;
}

export const useForYou = create<ForYou>(() => ({
  modelId: null,
  options: { top: 10 },
  showRaw: false,
  asking: 'adaptive',
  beside: null,
}));

export const useBesideTask = createTask();
export const useAllListsTask = createTask();
export const useExportTask = createTask();

export const changeOptions = (change: Partial<ListOptions>): void =>
  useForYou.setState(({ options }) => ({ options: { ...options, ...change } }));

export const clearFilters = (): void =>
  useForYou.setState(({ options: { top, stars } }) => ({ options: { top, stars } }));

/** Filters and comparisons belong to one model: another may have other genres, or other items altogether. */
export async function enterModel(modelId: string, catalogueId: string): Promise<void> {
  await loadMyRatings();
  if (useForYou.getState().modelId === modelId) return;
  for (const task of [useBesideTask, useImportTask, useAllListsTask]) task.getState().cancel();
  clearFilters();
  useImport.setState({ report: null });
  useMyRatings.setState({ catalogueId });
  useForYou.setState({ modelId, beside: null });
}

async function putBeside(label: string, make: (job: Job) => Promise<Beside>): Promise<void> {
  const beside = await useBesideTask.getState().run(label, make);
  if (beside) useForYou.setState({ beside });
}

export function compareWith(beside: Beside | null): void {
  useBesideTask.getState().cancel();
  useForYou.setState({ beside });
}

/** Trains a model with its defaults on the loaded data. Those of `als` are Spark's. */
export const compareWithNew = (model: ModelName, title: string): Promise<void> =>
  putBeside('Training the model', async (job) => ({
    title,
    model: (await fitOnEverything({ model }, 0, job, { automatic: true })).ref,
  }));

export const retrainWithMe = ({ ref, seed }: LibraryModel): Promise<void> =>
  putBeside('Retraining with your ratings', async (job) => {
    const { answers } = useMyRatings.getState();
    const request = { model: ref, answers, seed: seed ?? 0, threads: coreCount() };
    const { model, user } = await inBackground('retrain', request, job);
    return { title: 'Retrained with your ratings', model, retrained: { user, answers } };
  });

/** Every user's list or every item's, under the filters, as CSV. */
export const makeAllLists = (
  model: ModelRef,
  kind: 'allLists' | 'allSimilar' = 'allLists',
): Promise<Blob | undefined> =>
  useAllListsTask
    .getState()
    .run('Making the lists', (job) =>
      inBackground(kind, { model, options: useForYou.getState().options, threads: coreCount() }, job),
    );
