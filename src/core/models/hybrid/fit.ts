import { gram } from '../../../kernel/index.ts';
import type { CatalogueItem } from '../../data/dataset.ts';
import { InputError } from '../../errors.ts';
import { dotRow, inKernel, rowOf, withColumns } from '../dense.ts';
import { factorState, readFactorisation, type Side } from '../factors/factor-model.ts';
import { iterate } from '../factors/iterate.ts';
import type { Model, ModelFamily, ModelLibrary, ModelState } from '../model.ts';
import type { ModelSettings } from '../settings.ts';
import { isInteractions } from '../signal.ts';
import { paramsIn } from '../spec.ts';
import type { TrainingSet } from '../training-set.ts';
import { type Features, featuresOf } from './features.ts';
import { ridgePredictions } from './ridge.ts';

type Base = 'implicit' | 'biased';
type AddContent = (items: Side, counts: Int32Array, features: Features, settings: ModelSettings) => Omit<Side, 'known'>;

/** One catalogue serves every fit of a search. */
const knownFeatures = new WeakMap<readonly CatalogueItem[], Features>();

function featuresFor({ data: { catalogue } }: TrainingSet): Features {
  const features = catalogue && (knownFeatures.get(catalogue) ?? featuresOf(catalogue));
  if (!catalogue || !features?.count) {
    throw new InputError(
      'The model hybrid needs items that share words, genres or brands. Load a catalogue that has them, or choose another model.',
    );
  }
  knownFeatures.set(catalogue, features);
  return features;
}

/**
 * On ratings, ALS has pulled an item with n ratings towards 0, by a share of about s = k / (k + n). The regression
 * learns from y / (1 − s), and its prediction m takes the place of that 0: y + s m. The bias is one more column.
 */
const onRatings: AddContent = (items, counts, features, settings) => {
  const { contentWeight, contentLambda, rank } = paramsIn(settings);
  const own = withColumns(items.factors, counts.length, [items.biases ?? 0]).values;
  const weights = Float32Array.from(counts, (count) => count && count / (count + contentWeight));
  const width = rank + 1;
  const targets = { values: own.map((value, at) => value / (weights[Math.floor(at / width)] || 1)), rank: width };
  const predicted = ridgePredictions({ features, targets, weights, lambda: contentLambda }).values;
  const biases = new Float32Array(predicted.length / width);
  const values = new Float32Array(biases.length * rank);
  for (let item = 0; item < biases.length; item++) {
    const blended = (at: number): number =>
      counts[item] ? own[at] + (1 - weights[item]) * predicted[at] : predicted[at];
    for (let k = 0; k < rank; k++) values[item * rank + k] = blended(item * width + k);
    biases[item] = blended(item * width + rank);
  }
  return { factors: { values, rank }, biases };
};

/** On interactions an item's length is its popularity, which is well known. Only its direction moves, by that share. */
const onInteractions: AddContent = (items, counts, features, settings) => {
  const { contentWeight, contentLambda } = paramsIn(settings);
  const weights = Float32Array.from(items.known);
  const factors = ridgePredictions({ features, targets: items.factors, weights, lambda: contentLambda });
  counts.forEach((count, item) => {
    if (count === 0) return;
    const [own, row] = [rowOf(items.factors, item), rowOf(factors, item)];
    const share = contentWeight / (contentWeight + count);
    const stretch = Math.sqrt(dotRow(items.factors, item, own) / (dotRow(factors, item, row) || Infinity));
    for (let k = 0; k < row.length; k++) row[k] = (1 - share) * own[k] + share * stretch * row[k];
  });
  return { factors };
};

/** The ALS model's state, with factors for every item that has rows or shares a term with another. */
function withContent(state: ModelState, base: Base, set: TrainingSet, settings: ModelSettings): ModelState {
  const parts = readFactorisation(state);
  const features = featuresFor(set);
  const { offsets } = features.rows;
  const known = new Uint8Array(offsets.length - 1).map((_, item) =>
    Number(parts.items.known[item] || offsets[item + 1] > offsets[item]),
  );
  const items = {
    ...(base === 'biased' ? onRatings : onInteractions)(parts.items, set.itemCounts, features, settings),
    known,
  };
  // Blanks pull a newcomer as they pulled the trained users: through the items that have rows, and no others.
  const arrays = base === 'implicit' ? { 'items.gram': inKernel(parts.items.factors, gram) } : undefined;
  return factorState({ ...parts, items }, { meta: { ...(state.meta as object), base }, arrays });
}

/** ALS, and a ridge regression from what the catalogue says of each item to its factors. */
export function hybridOf({ familyOf, resolve }: ModelLibrary): ModelFamily {
  function baseSettings(model: Base, settings: ModelSettings): ModelSettings {
    const { rank, iterations, lambda } = paramsIn(settings);
    const usual = resolve({ model, rank, iterations, solver: 'cg' });
    return { ...usual, lambda: lambda * paramsIn(usual).lambda };
  }

  function modelOf(family: ModelFamily, settings: ModelSettings, state: ModelState, set: TrainingSet): Model {
    const { base } = state.meta as { base: Base };
    // Both ALS families restore at once, as a step of training needs.
    return { ...(family.restore(baseSettings(base, settings), state, set) as Model), settings };
  }

  return {
    restore: async (settings, state, set) =>
      modelOf(await familyOf({ model: (state.meta as { base: Base }).base }), settings, state, set),
    async start(set, settings, seed, job) {
      featuresFor(set);
      const base = isInteractions(set) ? 'implicit' : 'biased';
      const family = await familyOf({ model: base });
      const training = await family.start(set, baseSettings(base, settings), seed, job);
      return iterate(settings, {
        step: () => training.step(),
        destroy: () => training.destroy(),
        model: (reached) => modelOf(family, reached, withContent(training.model().state(), base, set, settings), set),
      });
    },
  };
}
