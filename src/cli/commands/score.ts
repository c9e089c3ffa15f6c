import { type Command, Option } from 'commander';
import { readSubmission } from '../../core/data/read/submission.ts';
import { dataSpecOf } from '../../core/experiment/data-options.ts';
import { parseExperiment, protocolOf } from '../../core/experiment/experiment.ts';
import { formatScore } from '../../core/format.ts';
import { lossOf } from '../../core/metrics/measure.ts';
import { NO_SCORES } from '../../core/metrics/scores.ts';
import { MODELS } from '../../core/models/settings.ts';
import { withSession } from '../../core/run/run.ts';
import { type ScoreResult, scoreSubmission } from '../../core/run/score-submission.ts';
import { print, printJson, terminalJob, warn } from '../io/output.ts';
import { outcomeLines } from '../io/report.ts';
import { loadInputs } from '../local-run.ts';
import { addProtocolOptions, type ExperimentOptions, protocolSettings } from '../options/experiment.ts';
import { openFile } from '../options/rules.ts';

export function addScore(program: Command): void {
  const command: Command = program
    .command('score')
    .description('score lists or predictions that were made anywhere, as the lab scores its own')
    .argument('<ratings...>', 'the ratings that were split, or with --test those that were trained on')
    .addOption(new Option('--lists <file>', 'user,item,rank').conflicts('predictions'))
    .option('--predictions <file>', 'user,item,prediction');
  addProtocolOptions(command).action(
    async (paths: string[], options: ExperimentOptions & { lists?: string; predictions?: string }) => {
      const kind = options.lists === undefined ? 'predictions' : 'lists';
      const path = options[kind] ?? command.error('error: say what to score, with --lists FILE or --predictions FILE');
      const experiment = parseExperiment({
        data: dataSpecOf(paths, command.opts()),
        ...protocolSettings(options, command),
      });
      const submission = await readSubmission(await openFile(path, kind), kind, terminalJob);
      const { dataset, testData, read } = await loadInputs(experiment, options.threads);
      const result = await withSession(dataset, protocolOf(experiment), (session) =>
        scoreSubmission(testData ? session.withTestFile(testData) : session, submission, terminalJob),
      );
      const warnings = [...read.warnings, ...result.warnings];
      warn(...warnings);
      if (options.json) return printJson({ ...result, warnings });
      const outcome = { ...result, validation: NO_SCORES, baselines: { validation: {}, ...result.baselines } };
      await print(`The ${kind} of ${path}`, outcomeLines(outcome, experiment.evaluation.k), pairedLines(result));
    },
  );
}

function pairedLines({ paired, measure }: ScoreResult): string[] {
  if (!paired?.interval) return [];
  const { baseline, difference, interval, differs } = paired;
  const verdict = differs
    ? `${lossOf(measure, difference) < 0 ? 'better' : 'worse'} by more than chance would explain`
    : 'within noise';
  return [
    '',
    `Against "${MODELS[baseline].label}", user by user: ${formatScore(difference)} (95%: ${interval.map((end) => formatScore(end)).join(' to ')}), which is ${verdict}.`,
  ];
}
