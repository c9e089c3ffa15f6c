import { basename, extname, resolve } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { dataSpecOf } from '../../core/experiment/data-options.ts';
import { parseExperiment } from '../../core/experiment/experiment.ts';
import { countOf, formatSeconds } from '../../core/format.ts';
import { executeCompare, executeFitOnAll } from '../../core/library/execute.ts';
import { compareReport } from '../../core/library/reports.ts';
import { writeModel } from '../../core/models/model-file.ts';
import { MODELS } from '../../core/models/settings.ts';
import { describeContents } from '../../core/models/without-histories.ts';
import { PURPOSES, type Purpose } from '../../core/run/compare/plan.ts';
import type { CompareResult } from '../../core/run/compare/result.ts';
import { formatSplit } from '../../core/splits/registry.ts';
import { figureColumns } from '../../wording/compare/columns.ts';
import { comparisonReport } from '../../wording/compare/report.ts';
import { roleOf, rowsOf, settingsText } from '../../wording/compare/rows.ts';
import { caveatsOf } from '../../wording/compare/sentences.ts';
import { comparisonCsv, comparisonLatex, comparisonMarkdown } from '../../wording/compare/table.ts';
import { describeDates } from '../../wording/evaluation.ts';
import { checkWritable, writeWhole } from '../io/files.ts';
import { print, printJson, table, terminalJob, warn } from '../io/output.ts';
import { describeCounts } from '../io/report.ts';
import { loadInputs } from '../local-run.ts';
import {
  addProtocolOptions,
  type ExperimentOptions,
  inputsOf,
  modelOption,
  protocolSettings,
} from '../options/experiment.ts';

interface CompareOptions extends ExperimentOptions {
  purpose?: Purpose;
  report?: string;
  table?: string;
  out?: string;
}

const TABLES: Record<string, typeof comparisonCsv> = {
  '.csv': comparisonCsv,
  '.md': comparisonMarkdown,
  '.tex': comparisonLatex,
};

const tableWriter = (path: string): typeof comparisonCsv => TABLES[extname(path).toLowerCase()];

export function addCompare(program: Command): void {
  const command = program
    .command('compare')
    .description('tune every model that suits the data, name the winner, and test each once')
    .argument('<ratings...>', 'the ratings: files, a folder or an archive')
    .optionsGroup('Comparison:')
    .addOption(
      new Option('--purpose <purpose>', 'what the model is for; it picks the split, measure and baselines').choices(
        Object.keys(PURPOSES),
      ),
    )
    .addOption(modelOption(true, 'all that suit the data; the baselines join in any case'))
    .option('--report <file.html>', 'write the report, as one file that prints well')
    .option('--table <file>', 'write the table as .csv, .md or .tex', (path) => {
      if (tableWriter(path)) return path;
      throw new InvalidArgumentError('Its name must end in .csv, .md or .tex.');
    })
    .option('--out <model>', 'fit the winner on all the ratings, and save it for predict and recommend');
  addProtocolOptions(command, 'by date for a log with times, otherwise random:60,20,20').action(run);
}

async function run(paths: string[], options: CompareOptions, command: Command): Promise<void> {
  const settings = protocolSettings(options, command);
  const experiment = parseExperiment({ data: dataSpecOf(paths, command.opts()), ...settings });
  const outputs = [options.report, options.table, options.out].filter((path) => path !== undefined);
  if (new Set(outputs.map((path) => resolve(path))).size < outputs.length) {
    command.error('error: --report, --table and --out each need a name of their own.');
  }
  for (const path of outputs) await checkWritable(path, inputsOf(experiment));

  const inputs = await loadInputs(experiment, options.threads);
  const work = { ...terminalJob, threads: options.threads };
  const { purpose, model: models, seen } = options;
  const choices = { purpose, models, seen, hasSplit: settings.split !== undefined };
  const result = compareReport(await executeCompare(experiment, choices, inputs, work), inputs.read);

  const saved: string[] = [];
  if (options.report !== undefined) {
    const name = paths.map((path) => basename(resolve(path))).join(', ');
    await writeWhole(options.report, comparisonReport(result, { name, data: experiment.data, madeAt: Date.now() }));
    saved.push(`Saved the report as ${options.report}.`);
  }
  if (options.table !== undefined) {
    await writeWhole(options.table, tableWriter(options.table)(result));
    saved.push(`Saved the table as ${options.table}.`);
  }
  if (options.out !== undefined) {
    const trained = await executeFitOnAll({ model: result.best.params, seed: experiment.seed }, inputs, work);
    await writeWhole(options.out, (await writeModel(trained)).blob);
    const { values, userCount } = trained.data.ratings;
    saved.push(
      `Saved ${MODELS[result.best.model].label}, fitted on all the ratings, as ${options.out}.`,
      describeContents({ ratings: values.length, users: userCount }),
    );
  }
  warn(...result.warnings);
  await (options.json ? printJson(result) : print(describeResult(result), saved.length > 0 ? ['', ...saved] : []));
}

function describeResult(result: CompareResult): string[] {
  const { plan, counts, periods, models, seconds } = result;
  const rows = rowsOf(result);
  const columns = figureColumns(result, rows);
  const [score, ...others] = columns;
  const trials = models.reduce((sum, model) => sum + model.trials, 0);
  const caveats = caveatsOf({ ...result, warnings: [] });
  return [
    `${PURPOSES[plan.purpose].label}, ${plan.split.kind === 'file' ? `tested on ${plan.split.test}` : `split ${formatSplit(plan.split)}`}.`,
    `${describeCounts(counts)}. ${countOf(trials, 'trial')} and the tests took ${formatSeconds(seconds.tune + seconds.test)}.`,
    ...describeDates({ dates: periods }),
    '',
    ...table(
      [
        ['Model', '', score.header, '95% interval', ...others.map(({ header }) => header)],
        ...rows.map((row) => [
          row.id,
          roleOf(row),
          score.text(row),
          score.note?.(row) ?? '',
          ...others.map(({ text }) => text(row)),
        ]),
      ],
      2,
    ),
    '',
    ...table(
      rows.map(({ id, params }) => [id, settingsText(params)]).filter(([, settings]) => settings),
      2,
    ),
    ...(caveats.length > 0 ? ['', ...caveats] : []),
    '',
    result.verdict,
  ];
}
