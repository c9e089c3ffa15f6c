import type { ReactNode } from 'react';
import { formatScore } from '../../core/format.ts';
import { againstBaselines } from '../../core/metrics/baselines.ts';
import type { MeasureName } from '../../core/metrics/registry.ts';
import { MEASURES, needsLists } from '../../core/metrics/registry.ts';
import type { ModelName } from '../../core/models/registry.ts';
import { MODELS, type ModelSettings } from '../../core/models/settings.ts';
import { measureWarning } from '../../core/run/warnings.ts';
import type { SweepContext } from '../../core/search/engine.ts';
import {
  edgeNote,
  edgesOf,
  extendSpace,
  noiseNote,
  simplerWithinNoise,
  trialWarnings,
  varyingIn,
} from '../../core/search/findings.ts';
import { modelsOf, starterSpace } from '../../core/search/space.ts';
import { bestTrial, type Trial } from '../../core/search/trial.ts';
import { sweepWith } from '../../state/tune/actions.ts';
import { chooseTrial, type Sweep } from '../../state/tune/sweep.ts';
import { Button } from '../../ui/Button.tsx';
import { Callout } from '../../ui/Callout.tsx';
import { RunWarning } from '../shared/RunWarning.tsx';
import { keyOf } from './plot-data.ts';

export function NoiseNote({
  trials,
  measure,
  onSelect,
}: {
  trials: readonly Trial[];
  measure: MeasureName;
  onSelect(key: string): void;
}): ReactNode {
  const best = bestTrial(trials, measure);
  const simpler = best && simplerWithinNoise(trials, best, measure);
  if (!simpler) return null;
  const choose = (
    <Button compact onClick={() => onSelect(keyOf(simpler))}>
      Choose the simpler model
    </Button>
  );
  return <Callout actions={choose}>{noiseNote(simpler, best, measure, varyingIn(trials))}</Callout>;
}

/** Plain ALS must learn the mean and the biases from the factors, which rarely rated items cannot support. */
const adviceOn = ({ model, lambdaScaling }: ModelSettings): string =>
  model === 'als'
    ? `Plain ALS has no biases, so the factors of a rarely rated item must carry its whole rating, from very little evidence.${lambdaScaling === 'none' ? ' One lambda for all is then too much for those items, or too little for the rest.' : ''} Denser data, or a model with biases, mends that.`
    : 'Try another model, or other settings.';

interface FindingsProps {
  experiment: Sweep;
  context: SweepContext;
  trials: Trial[];
  complete: boolean;
}

/** What should be known before trusting the winner, each with the next step. */
export function Findings({ experiment, context, trials, complete }: FindingsProps): ReactNode {
  const { measure, data, baselines } = context;
  const { search, evaluation } = experiment;
  const best = bestTrial(trials, measure);
  const edges = complete && best ? edgesOf(experiment, best) : [];
  const unbeaten =
    complete &&
    best &&
    againstBaselines(measure, best.validation[measure], baselines).findLast(
      ({ improvement }) => (improvement ?? 0) < 0,
    );
  const tuneInstead = (model: ModelName, by = evaluation.measure): Promise<void> =>
    sweepWith({
      model: { model },
      evaluation: { ...evaluation, measure: by },
      search: {
        strategy: 'grid',
        space: { ...starterSpace({ model }, data.scale), iterations: undefined },
        folds: search.folds,
      },
    });
  const stronger = needsLists(measure) ? 'implicit' : 'biased';
  const trap = measureWarning(measure, data);
  return (
    <>
      {trap && (
        <Callout
          tone="warning"
          title={`${MEASURES[measure].label} is a trap here`}
          actions={
            <Button compact onClick={() => tuneInstead('implicit', 'ndcg')}>
              Tune implicit ALS by nDCG
            </Button>
          }
        >
          {trap}
        </Callout>
      )}
      {[...context.warnings.filter((text) => text !== trap), ...trialWarnings(trials, complete ? best : undefined)].map(
        (text) => (
          <RunWarning key={text} page="tune" text={text} />
        ),
      )}
      {unbeaten && !trap && (
        <Callout
          tone="warning"
          actions={
            !modelsOf(experiment).includes(stronger) && (
              <Button compact onClick={() => tuneInstead(stronger, measure)}>
                Tune {MODELS[stronger].label}
              </Button>
            )
          }
        >
          Even the winner does not beat the “{MODELS[unbeaten.baseline].label}” baseline ({formatScore(unbeaten.score)}
          ). {best && adviceOn(best.params)}
        </Callout>
      )}
      {complete && <NoiseNote trials={trials} measure={measure} onSelect={chooseTrial} />}
      {edges.length > 0 && (
        <Callout
          actions={
            <Button
              compact
              onClick={() => sweepWith({ search: { ...search, space: extendSpace(search.space, edges) } })}
            >
              Extend the grid
            </Button>
          }
        >
          {edgeNote(edges)}
        </Callout>
      )}
    </>
  );
}
