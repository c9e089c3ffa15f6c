import { type ReactNode, useState } from 'react';
import { paramsOf } from '../../../core/models/settings.ts';
import { type ControlName, controlLabel } from '../../../lessons/format/controls.ts';
import { type ControlState, controlState, withControlState, withHeader } from '../../../lessons/format/edit.ts';
import type { Lab, Lesson } from '../../../lessons/format/lesson.ts';
import { parseLesson } from '../../../lessons/format/parse.ts';
import { Checkbox, Segmented } from '../../../ui/Field.tsx';

const STATES = [
  { value: 'free', label: 'Free' },
  { value: 'locked', label: 'Locked' },
  { value: 'hidden', label: 'Hidden' },
] as const;

/** The controls that a lab names, and the usual ones that its model has and its search does not set. */
function offeredIn({ controls, locked, models, experiment: { model, search } }: Lab): ControlName[] {
  const usual = paramsOf(model).filter(
    (name) => ['rank', 'lambda', 'iterations', 'alpha'].includes(name) && !(search && name in search.space),
  );
  return [
    ...new Set<ControlName>([
      ...(models.length > 0 ? (['model'] as const) : []),
      ...usual,
      ...[...controls, ...locked].sort(),
    ]),
  ];
}

/** Switches that rewrite the lesson's text, which stays the only place where anything is kept. */
export function LessonOptions({ lesson, onChange }: { lesson: Lesson; onChange(text: string): void }): ReactNode {
  const [refused, setRefused] = useState<{ lab: Lab; name: ControlName; reason: string }>();
  const change = (lab: Lab, name: ControlName, state: ControlState): void => {
    const text = withControlState(lesson, lab, name, state);
    const [mistake] = parseLesson(text).mistakes ?? [];
    if (mistake) setRefused({ lab, name, reason: `Change line ${mistake.line} first. ${mistake.message}` });
    else onChange(text);
  };
  return (
    <>
      <Checkbox
        label="An assignment"
        help="Each student’s name gives them their own seed."
        checked={lesson.assignment}
        onChange={(assignment) => onChange(withHeader(lesson, { assignment }))}
      />
      {[...lesson.labs.values()].map((lab) => (
        <fieldset key={lab.id} className="editor-controls">
          <legend className="field-label">{lab.title}</legend>
          <div className="grid">
            {offeredIn(lab).map((name) => (
              <Segmented
                key={name}
                label={controlLabel(name)}
                value={controlState(lab, name)}
                options={STATES}
                error={refused?.lab === lab && refused.name === name ? refused.reason : undefined}
                onChange={(state) => change(lab, name, state)}
              />
            ))}
          </div>
        </fieldset>
      ))}
    </>
  );
}
