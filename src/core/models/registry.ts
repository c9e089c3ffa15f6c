import { alsSpec } from './als/spec.ts';
import { biasSpec, itemMeanSpec, meanSpec, popularSpec } from './baselines/spec.ts';
import { bayesianSpec } from './bayesian/spec.ts';
import { biasedSpec } from './biased/spec.ts';
import { blendSpec } from './blend/spec.ts';
import { contentSpec } from './content/spec.ts';
import { easeSpec } from './ease/spec.ts';
import { hybridSpec } from './hybrid/spec.ts';
import { implicitSpec } from './implicit/spec.ts';
import { itemKnnSpec } from './item-knn/spec.ts';
import { mixSpec } from './mix/spec.ts';
import { rp3betaSpec } from './rp3beta/spec.ts';
import { svdSpec } from './svd/spec.ts';
import { buyAgainSpec, trendingSpec } from './trending/spec.ts';
import { userKnnSpec } from './user-knn/spec.ts';

const SINGLE_SPECS = {
  als: alsSpec,
  biased: biasedSpec,
  bayesian: bayesianSpec,
  implicit: implicitSpec,
  blend: blendSpec,
  'user-knn': userKnnSpec,
  'item-knn': itemKnnSpec,
  ease: easeSpec,
  rp3beta: rp3betaSpec,
  content: contentSpec,
  hybrid: hybridSpec,
  svd: svdSpec,
  mean: meanSpec,
  'item-mean': itemMeanSpec,
  bias: biasSpec,
  popular: popularSpec,
  trending: trendingSpec,
  'buy-again': buyAgainSpec,
};

export const MODEL_SPECS = { ...SINGLE_SPECS, mix: mixSpec(SINGLE_SPECS) };

export type ModelName = keyof typeof MODEL_SPECS;
