import { describePeriod } from '../../core/data/period.ts';
import { rowNoun } from '../../core/data/row-noun.ts';
import type { DatasetSummary } from '../../core/data/summary.ts';
import { countOf, formatCount, formatScore, listOf } from '../../core/format.ts';
import { describeDirection } from '../../core/metrics/measure.ts';
import { MEASURES, needsLists } from '../../core/metrics/registry.ts';
import type { ModelName } from '../../core/models/registry.ts';
import { MODELS } from '../../core/models/settings.ts';
import type { CompareResult } from '../../core/run/compare/result.ts';
import { describeProblem } from '../../core/run/score-submission.ts';
import { formatSplit, SPLITS } from '../../core/splits/registry.ts';
import { labelOf } from './columns.ts';
import type { Compared, Row } from './rows.ts';

/* What the page and the report say around the figures. */

export function describeData(data: DatasetSummary): string {
  const period = data.period ? `, from ${describePeriod(data.period)}` : '';
  return `${countOf(data.ratings, rowNoun(data))} of ${countOf(data.items, data.itemKind)} by ${countOf(data.users, 'user')}${period}.`;
}

export function describeSplit({ plan: { split }, counts }: CompareResult): string {
  const how = split.kind === 'file' ? `Tested on ${split.test}.` : `${formatSplit(split)}. ${SPLITS[split.kind].help}`;
  const [train, validation, test] = [counts.train, counts.validation, counts.test].map(formatCount);
  return `${how} There are ${train} rows for training, ${validation} for validation and ${test} for the test.`;
}

export function describeMeasure(result: Pick<CompareResult, 'measure' | 'plan'>): string {
  const { measure, plan } = result;
  const repeats = plan.protocol.evaluation.seen === 'allow' ? 'may' : 'never';
  const lists = needsLists(measure) ? ` Lists ${repeats} hold what the user already has.` : '';
  return `${labelOf(result)}. ${MEASURES[measure].help} ${describeDirection(measure)}${lists}`;
}

export function describeTable(result: CompareResult): string {
  const trials = result.models.reduce((sum, model) => sum + model.trials, 0);
  return [
    `Models are in the order of their validation scores, which chose the winner from ${countOf(trials, 'trial')}.`,
    ...(result.best.model === result.models[0].model
      ? []
      : ['A lead over the baselines that luck could explain does not count.']),
    'Each was then refitted on training plus validation, and tested once.',
    `The ranges are 95% intervals: of the score, and of its difference from ${MODELS[result.bestBaseline].label} on the same users.`,
  ].join(' ');
}

export const describeScores = (result: CompareResult): string =>
  `Each test score, with its 95% interval. ${describeDirection(result.measure)}`;

export const hasCoverage = ({ measure, models }: CompareResult): boolean =>
  measure !== 'coverage' && models.some(({ test }) => test.coverage !== null);

export const describeCoverage = ({ measure }: CompareResult): string =>
  `Coverage is the share of the catalogue that appears in anyone’s list. Towards the ${MEASURES[measure].better === 'high' ? 'top' : 'bottom'} right, a model is both accurate and varied.`;

export const hasActivity = ({ models }: CompareResult): boolean =>
  models.some(({ byActivity }) => byActivity.light.score !== null && byActivity.heavy.score !== null);

export function describeActivity({
  activity: { light, heavy, lightUpTo },
  data,
  measure,
  models,
}: CompareResult): string {
  const sign = MEASURES[measure].better === 'high' ? -1 : 1;
  const [forLight, forHeavy] = (['light', 'heavy'] as const).map((group) => {
    const scored = models.filter(({ byActivity }) => byActivity[group].score !== null);
    const [first] = scored.sort((a, b) => sign * ((a.byActivity[group].score ?? 0) - (b.byActivity[group].score ?? 0)));
    return MODELS[first.model].label;
  });
  const leaders =
    forLight === forHeavy
      ? `${forLight} scores best for both.`
      : `${forLight} scores best for light users, and ${forHeavy} for heavy ones.`;
  return `The ${countOf(light, 'light user')} had up to ${countOf(lightUpTo, rowNoun(data))} before the test, and the ${countOf(heavy, 'heavy one')} had more. ${leaders}`;
}

export const LISTS_SENTENCE =
  'The same people’s lists from several models. A tick marks what the person went on to take or like in the test part.';

export function describePerson({ ratings, history }: CompareResult['people'][number], data: DatasetSummary): string {
  const titles = history.map(({ title }) => title).join('; ');
  return `${countOf(ratings, rowNoun(data))}${titles && `, such as ${titles}`}`;
}

/** The verdict is on the models alone, so a file gets a sentence of its own. */
export function describeFile({ name, test }: Row, result: CompareResult): string {
  const { measure, best } = result;
  return `${name} scores ${formatScore(test[measure])}, where ${MODELS[best.model].label} scores ${formatScore(best.test[measure])}.`;
}

/** A note that starts with a model's name stands alone, and is the same for a mix that holds that model. */
const noteText = (model: ModelName, note: string): string =>
  Object.values(MODELS).some(({ label }) => note.startsWith(`${label} `)) ? note : `${MODELS[model].label}: ${note}`;

/** What qualifies this result in particular. */
export const caveatsOf = ({ warnings, models, leftOut, files = [] }: Compared): string[] => [
  ...warnings,
  ...new Set(models.flatMap(({ model, notes }) => notes.map((note) => noteText(model, note)))),
  ...leftOut.map(({ model, cause }) => `${MODELS[model].label} was left out. ${cause}`),
  ...files.flatMap(({ name, problems }) => problems.map((problem) => `${name}: ${describeProblem(problem)}`)),
];

export const describeLooks = (looks: number): string =>
  `${countOf(looks, 'look')} at this test set so far.${looks > 1 ? ' Choosing by test scores makes the chosen one’s too good.' : ''}`;

/** What qualifies any result of this kind. */
export function limitsOf({ files = [] }: Compared): string[] {
  const names = listOf(files.map(({ name }) => name));
  return [
    'These scores say how well a model foretells what people did without it. Only a live test shows what they would do with it.',
    'The intervals allow for which users happened to be tested, but not for another split, seed or season. Each paired test stands alone, with no correction for their number.',
    ...(files.length > 0 ? [`The lab cannot tell whether the test rows were kept out of ${names}.`] : []),
  ];
}
