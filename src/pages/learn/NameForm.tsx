import { type ReactNode, useState } from 'react';
import { countOf, listOf } from '../../core/format.ts';
import type { Student } from '../../lessons/class/records.ts';
import { type Enrolment, lastName, rosterOf, setStudent } from '../../state/learn/progress.ts';
import { useRecords } from '../../state/learn/records.ts';
import { Button } from '../../ui/Button.tsx';
import { Card, Page } from '../../ui/Layout.tsx';
import { IdentifierField, isComplete, NameField } from './StudentFields.tsx';

/** An assignment starts here, because the student's seed comes from their name. */
export function NameForm({ enrolment: { course, link } }: { enrolment: Enrolment }): ReactNode {
  const records = useRecords();
  const { earlier } = rosterOf(records, course, link);
  const [student, onChange] = useState<Student>({ name: earlier.length > 0 ? '' : lastName(records) });
  const fields = { course, student, onChange };
  const parts = [
    ...(course.lessons.length > 0 ? [countOf(course.lessons.length, 'lesson')] : []),
    ...(course.challenge ? ['a challenge'] : []),
  ];
  return (
    <Page
      className="learn-narrow"
      title={course.title}
      description={`An assignment of ${listOf(parts)}. There is no account, and nothing leaves this browser.`}
    >
      <Card>
        <form
          className="stack"
          onSubmit={(event) => {
            event.preventDefault();
            setStudent(course, link, { ...student, name: student.name.trim() });
          }}
        >
          <NameField {...fields} />
          <IdentifierField {...fields} />
          <div className="row">
            <Button type="submit" variant="primary" disabled={!isComplete(course, student)}>
              Start
            </Button>
            {earlier.map((one) => (
              <Button key={one.name} onClick={() => setStudent(course, link, one)}>
                Carry on as {one.name}
              </Button>
            ))}
          </div>
        </form>
      </Card>
    </Page>
  );
}
