import { create } from 'zustand';
import type { Feedback } from '../../core/data/dataset.ts';
import { parseMoment } from '../../core/data/period.ts';
import type { DatasetSummary } from '../../core/data/summary.ts';
import { defaultModel } from '../../core/models/settings.ts';
import { suggestedDates } from '../../core/splits/date.ts';
import { needsTimes, type SplitSpec } from '../../core/splits/registry.ts';
import { readTabValue, writeTabValue } from '../app/tab.ts';
import { useDataset } from '../data/dataset.ts';
import { asRead } from '../data/stored-datasets.ts';
import { EXPERIMENT_PAGES, type ExperimentPage, readQuery, type Settings, usualSettings, writeQuery } from './query.ts';

/* The settings of Train, Tune and Compare: how they follow the data, and how they outlive a reload. */

interface Origin {
  /** Whether the user, or a link, has set anything. */
  chosen: boolean;
  /** Whether that included the model. If not, it is the default for whatever is loaded. */
  modelChosen: boolean;
  /** The ratings that they were last used on; null for a link's, which take the first that come. */
  data: { ratingsId: string; feedback: Feedback } | null;
  /** What was set for the other kind of feedback, as a link's query. It comes back with such data. */
  setAside: string | null;
}

const USUAL = usualSettings('train');
const UNSET: Origin = { chosen: false, modelChosen: false, data: null, setAside: null };

export const useExperiments = create<Record<ExperimentPage, Settings>>(() => ({
  train: USUAL,
  tune: USUAL,
  compare: usualSettings('compare'),
}));
const origins: Record<ExperimentPage, Origin> = { train: UNSET, tune: UNSET, compare: UNSET };

export const isChosen = (page: ExperimentPage): boolean => origins[page].chosen;

export function setSettings(page: ExperimentPage, settings: Settings, origin: Partial<Origin> = {}): void {
  origins[page] = { ...origins[page], ...origin };
  writeTabValue(`${page}-settings`, JSON.stringify({ ...origins[page], settings }));
  useExperiments.setState({ [page]: settings });
}

export function settingsIn(page: ExperimentPage, query: string): Settings {
  const { data: _data, ...settings } = readQuery(page, query);
  return settings;
}

export function restoreSettings(): void {
  for (const page of EXPERIMENT_PAGES) {
    try {
      const { settings, ...origin } = JSON.parse(readTabValue(`${page}-settings`) ?? '');
      // Another release may have written them.
      settingsIn(page, writeQuery(page, settings));
      setSettings(page, settings, origin);
    } catch {
      // Nothing usable was kept, so the defaults stand.
    }
  }
}

function splitFor(split: SplitSpec, { hasTimes, period }: DatasetSummary): SplitSpec {
  if (needsTimes(split) && !hasTimes) return USUAL.split;
  if (split.kind !== 'date' || !period) return split;
  if (split.dates.map(parseMoment).every((time) => time > period.first && time <= period.last)) return split;
  const dates = suggestedDates(period);
  return dates ? { kind: 'date', dates } : USUAL.split;
}

/** Other ratings may be of the other kind of feedback, or lack the times that the split needs. A filter changes neither. */
export function suitSettings(): void {
  const { current, pendingDataSpec } = useDataset.getState();
  if (!current || pendingDataSpec) return;
  const { ref, summary } = asRead(current);
  for (const page of EXPERIMENT_PAGES) {
    const origin = { ...origins[page], data: { ratingsId: ref.ratingsId, feedback: summary.feedback } };
    const before = origins[page].data;
    let settings = useExperiments.getState()[page];
    if (before && before.feedback !== summary.feedback && (origin.chosen || origin.setAside)) {
      const { setAside, chosen } = origin;
      Object.assign(origin, {
        setAside: chosen ? writeQuery(page, { ...settings, pausedAt: undefined }) : null,
        chosen: !!setAside,
        modelChosen: !!setAside,
      });
      const evaluation = { ...settings.evaluation, measure: undefined };
      const fresh = page === 'compare' ? usualSettings(page) : { ...settings, search: undefined, evaluation };
      settings = setAside ? settingsIn(page, setAside) : fresh;
    }
    if (before && before.ratingsId !== ref.ratingsId) {
      const split = splitFor(settings.split, summary);
      const model = summary.hasTimes
        ? settings.model
        : { ...settings.model, ...('halfLife' in settings.model && { halfLife: undefined }) };
      const usualSplit = settings.usualSplit || split !== settings.split;
      settings = { ...settings, split, model, pausedAt: undefined, ...(page === 'compare' && { usualSplit }) };
    }
    const model = defaultModel(current.summary.feedback);
    if (!origin.modelChosen && settings.model.model !== model) settings = { ...settings, model: { model } };
    setSettings(page, settings, origin);
  }
}
