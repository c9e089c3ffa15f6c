import { formatNumber, formatScore, listOf } from '../format.ts';
import type { Against } from '../metrics/baselines.ts';
import { describeImprovement, improvement, lossOf } from '../metrics/measure.ts';
import type { MeasureName } from '../metrics/registry.ts';
import { needsLists } from '../metrics/registry.ts';
import { changeSettings, MODELS, type ModelSettings, resolveSettings } from '../models/settings.ts';
import { numberOf } from '../search/space.ts';
import { bestPoint, type CurvePoint } from './curve.ts';

export interface Suggestion {
  label: string;
  settings: ModelSettings;
}

export interface Finding {
  kind: 'collapsed' | 'overfitting' | 'underfitting' | 'unconverged' | 'beaten' | 'sound';
  title: string;
  text: string;
  suggestions: Suggestion[];
}

export interface RunFacts {
  settings: ModelSettings;
  measure: MeasureName;
  /** Up to the iteration that is to be read. */
  points: readonly CurvePoint[];
  baselines: readonly Pick<Against, 'baseline' | 'score'>[];
  collapsed: boolean;
  /** Later iterations were tried, and were no better. */
  settled?: boolean;
}

/* Shares of a score. Ranking measures are noisier than errors, so they must move further to count. */
const STILL_IMPROVING = { error: 0.002, ranking: 0.01 };
const PAST_ITS_BEST = { error: 0.005, ranking: 0.03 };
/* Training error as a share of validation error. Every good factor model has some gap, so width alone says little. */
const WIDE_GAP = 0.65;
const GAPING = 0.5;
const NARROW_GAP = 0.85;
/* Lists on the training rows keep the seen items, so they always score far higher. Near-perfect ones are learnt by heart. */
const MEMORISED = 0.85;
const RANKING_GAP = 0.25;

interface Evidence extends RunFacts {
  train: number;
  validation: number;
  ranking: boolean;
  /** The baselines that do better, the strongest first. */
  beatenBy: RunFacts['baselines'];
}

/** What a run's curves say, in plain words, the gravest first. Empty where there is no validation score to go on. */
export function diagnoseRun(facts: RunFacts): Finding[] {
  const { measure, points, baselines, collapsed } = facts;
  const { train = null, validation = null } = points.at(-1) ?? {};
  const settings = resolveSettings(facts.settings);
  if (collapsed) return [collapse(settings)];
  if (train === null || validation === null) return [];
  const ranking = needsLists(measure);
  const beatenBy = baselines
    .filter(
      ({ baseline, score }) => baseline !== settings.model && lossOf(measure, score) < lossOf(measure, validation),
    )
    .sort((a, b) => lossOf(measure, a.score) - lossOf(measure, b.score));
  const evidence = { ...facts, settings, train, validation, ranking, beatenBy };
  const early = facts.settled ? null : unconverged(evidence);
  const findings = [overfitting(evidence) ?? (early ? null : underfitting(evidence)), early, beaten(evidence)];
  const faults = findings.filter((finding) => finding !== null);
  return faults.length > 0 ? faults : [sound(evidence)];
}

const score = (value: number | null): string => formatScore(value, 3);

/** The suggestion to multiply a parameter; none if the model lacks it, or it can go no further. */
function scaled(
  settings: ModelSettings,
  name: 'rank' | 'lambda' | 'iterations' | 'neighbours',
  factor: number,
): Suggestion[] {
  const now = settings[name];
  const parameter = numberOf(settings.model, name);
  if (now === undefined || !parameter) return [];
  const { min, max } = parameter;
  const usual = resolveSettings(changeSettings(settings, { [name]: undefined }))[name] ?? now;
  // From far out, such as a lambda of 0 or of 100, one multiplication would change nothing that can be seen.
  const far = name === 'lambda' && (factor > 1 ? now * factor * factor < usual : now * factor * factor > usual);
  const wanted = far ? usual : name === 'lambda' ? Number((now * factor).toPrecision(2)) : Math.round(now * factor);
  const value = Math.min(max, Math.max(min, wanted));
  if (value === now) return [];
  const label = `${value > now ? 'Raise' : 'Lower'} ${name} to ${formatNumber(value)}`;
  return [{ label, settings: changeSettings(settings, { [name]: value }) }];
}

const collapse = (settings: ModelSettings): Finding => ({
  kind: 'collapsed',
  title: 'Collapsed',
  text: 'The factors have shrunk to nearly zero, so they have learnt nothing of anyone’s taste. The penalty outweighs the ratings.',
  suggestions: scaled(settings, 'lambda', 0.3),
});

function overfitting({ settings, measure, points, train, validation, ranking, beatenBy }: Evidence): Finding | null {
  const best = bestPoint(points, measure);
  const decline = -(improvement(measure, validation, best?.validation ?? null) ?? 0);
  const trainingGained = (improvement(measure, train, best?.train ?? null) ?? 0) > 0;
  const pastBest = best && trainingGained && decline > PAST_ITS_BEST[ranking ? 'ranking' : 'error'];
  const gap = ranking
    ? train > MEMORISED && validation < train * RANKING_GAP
    : train < validation * (beatenBy.length > 0 ? WIDE_GAP : GAPING);
  if (MODELS[settings.model].baseline || (!pastBest && !gap)) return null;
  const sentences = [
    gap &&
      (ranking
        ? `Its lists score ${score(train)} on the items it trained on, but ${score(validation)} on items it has not seen.`
        : `It is off by ${score(train)} on the ratings it trained on, but by ${score(validation)} on ratings it has not seen.`),
    pastBest &&
      `Validation was best at iteration ${best.iteration} and has worsened since, while training went on improving.`,
    'It is memorising noise.',
  ];
  const stop = pastBest
    ? [{ label: `Stop at iteration ${best.iteration}`, settings: { ...settings, iterations: best.iteration } }]
    : [];
  return {
    kind: 'overfitting',
    title: 'Overfitting',
    text: sentences.filter(Boolean).join(' '),
    suggestions: [
      ...scaled(settings, 'lambda', 2),
      ...scaled(settings, 'rank', 0.5),
      ...scaled(settings, 'neighbours', 2),
      ...stop,
    ],
  };
}

function underfitting({ settings, train, validation, ranking, beatenBy }: Evidence): Finding | null {
  // For lists, the sign is that it cannot even rank its own training items much better than a baseline does unseen ones.
  const poorOnTraining = ranking
    ? beatenBy.some((baseline) => train < 2 * baseline.score)
    : train > validation * NARROW_GAP;
  if (beatenBy.length === 0 || !poorOnTraining) return null;
  return {
    kind: 'underfitting',
    title: 'Underfitting',
    text: `It scores only ${score(train)} on the ratings it trained on, and ${score(validation)} on unseen ones. It is too simple, or too heavily penalised, to learn the pattern.`,
    suggestions: [...scaled(settings, 'lambda', 0.5), ...scaled(settings, 'rank', 2)],
  };
}

function unconverged({ settings, measure, points, validation, ranking }: Evidence): Finding | null {
  if (settings.iterations === undefined) return null;
  const gain = improvement(measure, validation, points.at(-2)?.validation ?? null);
  if (points.length > 1 && (gain ?? 0) < STILL_IMPROVING[ranking ? 'ranking' : 'error']) return null;
  return {
    kind: 'unconverged',
    title: 'Not yet converged',
    text:
      gain === null
        ? 'One iteration from a random start is seldom enough.'
        : `The last iteration still made the validation score ${describeImprovement(gain)}.`,
    suggestions:
      points.length < settings.iterations ? [] : scaled(settings, 'iterations', Math.max(2, 10 / points.length)),
  };
}

const nameOf = ({ baseline }: RunFacts['baselines'][number]): string => `“${MODELS[baseline].label}”`;

function beaten({ settings, measure, validation, ranking, beatenBy }: Evidence): Finding | null {
  const [strongest, ...others] = beatenBy;
  if (!strongest) return null;
  const model = ranking ? 'implicit' : 'biased';
  const margin = describeImprovement(improvement(measure, validation, strongest.score));
  const also = others.length > 0 ? ` It also loses to ${listOf(others.map(nameOf))}.` : '';
  return {
    kind: 'beaten',
    title: 'Worse than a baseline',
    text: `It is ${margin === 'the same' ? 'no better' : margin} than ${nameOf(strongest)}, which knows nothing of personal taste.${also}`,
    suggestions: settings.model === model ? [] : [{ label: `Try ${MODELS[model].label}`, settings: { model } }],
  };
}

function sound({ settings, train, validation, ranking, baselines }: Evidence): Finding {
  const room = !ranking && train > validation * NARROW_GAP ? scaled(settings, 'rank', 2) : [];
  const sentences = [
    baselines.length > 0 ? 'No baseline does better on data that it has not seen.' : '',
    settings.iterations === undefined ? '' : 'The validation score has settled.',
    room.length > 0 ? 'Training and validation are close, so a larger model may do better still.' : '',
  ];
  return { kind: 'sound', title: 'A sound fit', text: sentences.filter(Boolean).join(' '), suggestions: room };
}
