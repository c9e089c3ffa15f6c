import { type ModelSettings, paramsOf } from './models.ts';
import { PARAM_NAMES, type Params } from './parameters.ts';

/** Settings after a change in a form. What the change switches off is dropped, where a file or a flag is refused. */
export function changeSettings(settings: ModelSettings, change: Partial<Params>): ModelSettings {
  // A lambda means something else under the other scaling, so it goes back to its default.
  const changed = { ...settings, ...('lambdaScaling' in change && { lambda: undefined }), ...change };
  const used = paramsOf(changed);
  for (const name of PARAM_NAMES) if (changed[name] === undefined || !used.includes(name)) delete changed[name];
  return changed;
}
