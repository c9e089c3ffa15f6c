import type { Claim, Exercise, Formula } from './lesson.ts';
import { slotsIn } from './template.ts';
import type { Path } from './yaml-block.ts';

const FORMULA_KEYS = ['answer', 'near', 'holds', 'correct'];
/** Typed by the student, matched against what they type, or code. */
const LITERAL_KEYS = 'accept is example starter worked given setup input expect code'.split(' ');

/** Every formula of an exercise or of some claims, whether it is a field or stands in a slot of the prose. */
export function formulasIn(data: Exercise | Claim[]): { formula: Formula; path: Path }[] {
  const walk = (value: unknown, path: Path): { formula: Formula; path: Path }[] => {
    const key = String(path.at(-1));
    if (LITERAL_KEYS.includes(key) || value === undefined) return [];
    if (FORMULA_KEYS.includes(key)) return [{ formula: value as Formula, path }];
    if (typeof value === 'string') return slotsIn(value).map(({ formula }) => ({ formula, path }));
    return Object.entries(value ?? {}).flatMap(([name, inner]) => walk(inner, [...path, name]));
  };
  return walk(data, []);
}
