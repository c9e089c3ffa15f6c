import { fitApi } from './fit.ts';
import { trainApi } from './train.ts';
import { tuneApi } from './tune.ts';

export const sessionApi = { ...fitApi, ...trainApi, ...tuneApi };
