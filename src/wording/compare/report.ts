import { formatDay } from '../../core/data/period.ts';
import type { DataSpec } from '../../core/experiment/data-spec.ts';
import { formatSeconds } from '../../core/format.ts';
import { MODELS } from '../../core/models/settings.ts';
import { PURPOSES } from '../../core/run/compare/plan.ts';
import { describeDates } from '../evaluation.ts';
import { flagsOf } from '../read-flags.ts';
import { coverageChart, intervalChart } from './charts.ts';
import { figureColumns, labelOf } from './columns.ts';
import { compareCommand } from './command.ts';
import { html, type Markup } from './markup.ts';
import { type Compared, type Row, roleOf, rowsOf, rowsWithLists, settingsText } from './rows.ts';
import * as say from './sentences.ts';
import { STYLE } from './style.ts';

export interface ReportContext {
  /** What the data is called. */
  name: string;
  data: DataSpec;
  /** When the comparison was made, in milliseconds since 1970. */
  madeAt: number;
  /** The address that opens it in the lab. */
  link?: string;
  /** How often the test part has been looked at, where that is counted. */
  looks?: number;
}

const LISTS_SIDE_BY_SIDE = 3;

/** One HTML file that loads nothing and runs nothing. */
export function comparisonReport(result: Compared, context: ReportContext): string {
  const { measure, seconds } = result;
  const rows = rowsOf(result);
  const label = labelOf(result);
  const title = `Which recommender for ${context.name}?`;
  const caveats = [
    ...say.caveatsOf(result),
    ...(context.looks ? [say.describeLooks(context.looks)] : []),
    ...say.limitsOf(result),
  ];
  const scores = intervalChart(`Test ${label} of each model`, rows, [
    { title: `Test ${label}`, of: ({ test }) => ({ score: test[measure], interval: test.intervals[measure] }) },
  ]);
  const activity = (): Markup =>
    intervalChart(`${label} for light and heavy users`, rows, [
      { title: `${label}, light users`, of: ({ byActivity }) => byActivity.light },
      { title: `${label}, heavy users`, of: ({ byActivity }) => byActivity.heavy },
    ]);
  return html`<!doctype html>
<!-- latent-lab/report -->
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
${STYLE}
</head>
<body>
<header>
<h1>${title}</h1>
<p>Compared by Latent Lab on ${formatDay(context.madeAt / 1000)}, in ${formatSeconds(seconds.tune + seconds.test)}.</p>
</header>
<main>
<div class="verdict"><p>${result.verdict}</p>${rows.map((row) => row.kind === 'file' && html`<p>${say.describeFile(row, result)}</p>`)}</div>
${facts(result, context)}
<h2>Results</h2>
<p>${say.describeTable(result)}</p>
${table(result, rows)}
${figure('Scores', say.describeScores(result), scores)}
${say.hasCoverage(result) && figure('Accuracy against coverage', say.describeCoverage(result), coverageChart(label, rows, measure))}
${say.hasActivity(result) && figure('Light and heavy users', say.describeActivity(result), activity())}
${sampleLists(result, rowsWithLists(rows, result, LISTS_SIDE_BY_SIDE))}
<h2>Caveats</h2>
<ul>${caveats.map((caveat) => html`<li>${caveat}</li>`)}</ul>
<section class="whole"><h2>The settings that were chosen</h2>
${definitions(rows.map(({ name, params }) => [name, settingsText(params)]))}</section>
${reproduction(result, context)}
</main>
</body>
</html>
`.source;
}

function facts(result: Compared, { data: { prepare } }: ReportContext): Markup {
  const { dates, plan, best } = result;
  const entries = [
    ['Purpose', `${PURPOSES[plan.purpose].label}.`],
    ['Data', say.describeData({ period: dates ?? undefined, ...result.data })],
    ['Filters', flagsOf({ prepare })],
    ['Split', say.describeSplit(result)],
    ['Dates', describeDates({ dates: result.periods }).join(' ')],
    ['Measure', say.describeMeasure(result)],
    ['Winner', [MODELS[best.model].label, settingsText(best.params)].filter(Boolean).join(': ')],
  ];
  return definitions(entries);
}

/** An entry with no text is left out. */
const definitions = (entries: string[][]): Markup =>
  html`<dl>${entries.map(([term, text]) => text && html`<dt>${term}</dt><dd>${text}</dd>`)}</dl>`;

const scrolling = (label: string, content: Markup): Markup =>
  html`<div class="scroll" role="group" aria-label="${label}" tabindex="0">${content}</div>`;

function table(result: Compared, rows: Row[]): Markup {
  const columns = figureColumns(result, rows);
  const line = (row: Row): Markup => html`<tr${row.isWinner && html` class="winner"`}>
<th scope="row">${row.name} <em>${roleOf(row)}</em></th>
${columns.map(({ text, note }) => html`<td>${text(row)}${note && html`<small>${note(row)}</small>`}</td>`)}
</tr>`;
  return scrolling(
    'Results',
    html`<table>
<thead><tr><th scope="col">Model</th>${columns.map(({ header }) => html`<th scope="col">${header}</th>`)}</tr></thead>
<tbody>${rows.map(line)}</tbody>
</table>`,
  );
}

const figure = (title: string, sentence: string, chart: Markup): Markup =>
  html`<section class="whole"><h2>${title}</h2><p>${sentence}</p>${scrolling(title, chart)}</section>`;

function sampleLists({ people, data }: Compared, rows: Row[]): Markup | false {
  const listOf = ({ name, lists }: Row, person: number): Markup =>
    html`<div><strong>${name}</strong><ol>${lists[person]?.map(({ title, hit }) =>
      hit ? html`<li class="hit"><bdi>${title}</bdi> ✓</li>` : html`<li>${title}</li>`,
    )}</ol></div>`;
  return (
    rows.length > 0 &&
    html`<h2>Sample lists</h2>
<p>${say.LISTS_SENTENCE}</p>
${people.map(
  (person, at) => html`<section class="whole"><h3>User ${person.id}</h3><p>${say.describePerson(person, data)}</p>
<div class="lists">${rows.map((row) => listOf(row, at))}</div></section>`,
)}`
  );
}

function reproduction(result: Compared, { data, link }: ReportContext): Markup {
  const command = compareCommand(result, data);
  return html`<section class="whole"><h2>To reproduce it</h2>
${command && html`<p>The same data and seed give the same scores anywhere. Only the times differ.</p><pre>${command}</pre>`}
${link && html`<p>In the lab: <a href="${link}">${link}</a></p>`}</section>`;
}
