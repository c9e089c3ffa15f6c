import type { ReactNode } from 'react';
import { countOf } from '../../../core/format.ts';
import { builtInCourse } from '../../../lessons/built-in.ts';
import { LONGEST_TITLE } from '../../../lessons/class/course.ts';
import { challengeKeys } from '../../../state/learn/challenge-keys.ts';
import { useClassForm } from '../../../state/learn/classes.ts';
import { ownLessons } from '../../../state/learn/own-lessons.ts';
import { useRecords } from '../../../state/learn/records.ts';
import { Checkbox, Segmented, SelectField, TextField } from '../../../ui/Field.tsx';
import { Card } from '../../../ui/Layout.tsx';
import { ShareLink } from './ShareLink.tsx';

const ASKS = [
  { value: 'name', label: 'Name only' },
  { value: 'id', label: 'Student id' },
  { value: 'email', label: 'E-mail' },
] as const;

export function ClassBuilder(): ReactNode {
  const [{ title, assignment, asks, lessons: ticked, challenge: challengeId, ...choices }, change] = useClassForm();
  const challenges = challengeKeys(useRecords()).map((key) => key.challenge);
  const challenge = challenges.find(({ id }) => id === challengeId);
  const offered = [
    ...builtInCourse().lessons.map((lesson, at) => ({ key: lesson.id, lesson, label: `${at + 1}. ${lesson.title}` })),
    ...[...ownLessons(useRecords())]
      .map(([key, lesson]) => ({ key, lesson, label: `Yours: ${lesson.title}` }))
      .sort((a, b) => a.label.localeCompare(b.label, 'en', { numeric: true }) || a.key.localeCompare(b.key)),
  ];
  const lessons = offered.filter(({ key }) => ticked.includes(key)).map(({ lesson }) => lesson);
  const minutes = lessons.reduce((sum, lesson) => sum + (lesson.minutes ?? 0), 0);
  return (
    <Card title="Make a class" description="One link or one file holds the whole class. Students open it and begin.">
      <TextField label="Title" maxLength={LONGEST_TITLE} value={title} onChange={(title) => change({ title })} />
      <fieldset className="teach-lessons">
        <legend className="field-label">
          {countOf(lessons.length, 'lesson')}, about {minutes} minutes
        </legend>
        {offered.map(({ key, label }) => (
          <Checkbox
            key={key}
            label={label}
            checked={ticked.includes(key)}
            onChange={(on) => change({ lessons: on ? [...ticked, key] : ticked.filter((other) => other !== key) })}
          />
        ))}
      </fieldset>
      {challenges.length > 0 && (
        <SelectField
          label="Challenge"
          value={challenge?.id ?? ''}
          options={[{ value: '', label: 'None' }, ...challenges.map(({ id, title }) => ({ value: id, label: title }))]}
          onChange={(id) => change({ challenge: id || undefined })}
        />
      )}
      <Checkbox
        label="Make it an assignment"
        help="Each student’s name gives them their own seed, so their numbers differ. A worked solution opens only after a right answer."
        checked={assignment}
        onChange={(assignment) => change({ assignment })}
      />
      <Segmented
        label="Ask students for"
        help="Moodle and Canvas match marks to students by an id or an address."
        value={asks ?? 'name'}
        options={ASKS}
        onChange={(chosen) => change({ asks: chosen === 'name' ? undefined : chosen })}
      />
      <ShareLink course={{ title, assignment, asks, lessons, challenge }} choices={choices} onChange={change} />
    </Card>
  );
}
