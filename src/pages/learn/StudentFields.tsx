import type { ReactNode } from 'react';
import {
  type Course,
  IDENTIFIER_LABELS,
  identifierProblem,
  LONGEST_NAME,
  LONGEST_TITLE,
} from '../../lessons/class/course.ts';
import type { Student } from '../../lessons/class/records.ts';
import { TextField } from '../../ui/Field.tsx';

interface FieldProps {
  course: Course;
  student: Student;
  onChange(student: Student): void;
}

export const isComplete = ({ asks }: Course, { name, identifier = '' }: Student): boolean =>
  name.trim() !== '' && !(asks && identifierProblem(asks, identifier));

export function NameField({ course, student, onChange }: FieldProps): ReactNode {
  const why = course.assignment ? ' Your numbers come from your name, so they differ from your neighbour’s.' : '';
  return (
    <TextField
      label="Your full name"
      help={`Write it as your teacher knows it.${why}`}
      autoComplete="name"
      maxLength={LONGEST_NAME}
      value={student.name}
      onChange={(name) => onChange({ ...student, name })}
    />
  );
}

export function IdentifierField({ course: { asks }, student, onChange }: FieldProps): ReactNode {
  if (!asks) return null;
  const typed = student.identifier ?? '';
  return (
    <TextField
      label={`Your ${IDENTIFIER_LABELS[asks]}`}
      help={identifierProblem(asks, typed) ?? 'It goes into your hand-in, and nowhere else.'}
      inputMode={asks === 'email' ? 'email' : undefined}
      autoCapitalize="off"
      spellCheck={false}
      maxLength={LONGEST_TITLE}
      value={typed}
      onChange={(identifier) => onChange({ ...student, identifier })}
    />
  );
}
