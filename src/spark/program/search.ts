import { MEASURES } from '../../core/metrics/registry.ts';
import type { SparkJob } from '../job.ts';
import { foldsOfEvents, WHOLE } from './cut.ts';
import { hadArgument } from './model.ts';
import { blocks, lines, type Section } from './python.ts';

/** Without a penalty a system can be singular, and Spark then throws. */
const mayFail = ({ candidates }: SparkJob): boolean => candidates?.some(({ lambda }) => lambda === 0) ?? false;

function trialFunction(job: SparkJob): string {
  const scored = `[score(fit(rows, settings), rows, held${hadArgument(job, 'rows')}${job.ranksTrials ? '' : ', ranking=False'}) for rows, held in rounds]`;
  return lines(
    'def run_trial(settings: dict[str, Any]) -> dict[str, Any]:',
    mayFail(job)
      ? `    try:
        scores = ${scored}
    except (Py4JJavaError, PySparkException) as error:
        if "Singular" not in str(error):
            raise
        return {"settings": settings, "rounds": [], "score": None}  # at lambda 0 a system can have no solution`
      : `    scores = ${scored}`,
    '    values = [found[MEASURE] for found in scores if MEASURE in found]',
    '    return {"settings": settings, "rounds": scores, "score": sum(values) / len(values) if values else None}',
  );
}

const TIMED_TRIAL = `trial_began = time.monotonic()
    trials.append(run_trial(settings) | {"seconds": time.monotonic() - trial_began})`;

const FOLDS = 'rounds = [(train.where(F.col("fold") != n), train.where(F.col("fold") == n)) for n in range(FOLDS)]';

export function searchSection(job: SparkJob): Section | null {
  if (!job.candidates) return null;
  const folds = job.experiment.search?.folds !== undefined;
  return {
    title: 'Search',
    about: `Each candidate is scored on ${folds ? 'every fold in turn, and the plain mean counts' : 'the validation part'}. The first of the best wins. The test part plays no role here.`,
    code: blocks(
      folds
        ? `train = ratings.where("part != 'test'")
${job.cutsEvents ? foldsOfEvents(job) : FOLDS}`
        : `train = ratings.where("part = 'train'")
rounds = [(train, ratings.where("part = 'validation'"))]`,
      trialFunction(job),
      `trials: list[dict[str, Any]] = []
for settings in CANDIDATES:
    ${job.report ? TIMED_TRIAL : 'trials.append(run_trial(settings))'}
    print(f"Trial {len(trials)} of {len(CANDIDATES)}: {settings}, {MEASURE} {trials[-1]['score']}")

scored = [trial for trial in trials if trial["score"] is not None]
if not scored:
    raise SystemExit(f"No trial has a validation {MEASURE}. Raise lambda, or hold out more ratings.")
settings = ${MEASURES[job.measure].better === 'high' ? 'max' : 'min'}(scored, key=lambda trial: trial["score"])["settings"]`,
    ),
  };
}

/** The rows that a part's model is trained on, the part's own, and what its users had before. */
export function framesOf(job: SparkJob, part: 'validation' | 'test'): string {
  if (part === 'test' && job.refitsForTest) return `past, whole.where("part = 'test'")`;
  const had = part === 'test' ? `ratings.where("part != 'test'")` : 'train';
  return `train, ratings.where("part = '${part}'")${hadArgument(job, had)}`;
}

const REFIT = `# The test comes after validation, so its model learns from both.
whole = ${WHOLE}
past = whole.where("part = 'train'")
model = fit(past, settings)`;

export function fitSection(job: SparkJob): Section {
  const { candidates, heldOut } = job;
  return {
    title: candidates ? 'Test the winner' : 'Fit one model',
    about: lines(
      candidates ? 'The winning settings are trained once more.' : 'The model learns from the training part alone.',
      heldOut.length > 0 && 'It is scored on ratings that it has never seen.',
    ),
    code: lines(
      !candidates && `train, settings = ratings.where("part = 'train'"), SETTINGS`,
      'print("Training", settings)',
      job.report && 'fit_began = time.monotonic()',
      (!job.refitsForTest || heldOut.includes('validation')) && 'model = fit(train, settings)',
      `results: dict[str, Any] = {"settings": settings, "counts": counts${candidates ? ', "trials": trials' : ''}}`,
      job.report && `seconds |= {"search": fit_began - began - seconds["read"], "fit": time.monotonic() - fit_began}`,
      job.hasDates && 'results["dates"] = dates',
      ...heldOut.map((part) =>
        lines(
          part === 'test' && job.refitsForTest && REFIT,
          `results["${part}"] = score(model, ${framesOf(job, part)})`,
          `print("On ${part}:", describe(results["${part}"]))`,
        ),
      ),
      job.report && 'seconds["score"] = time.monotonic() - fit_began - seconds["fit"]',
    ),
  };
}
