import { type ReactNode, useState } from 'react';
import { countOf } from '../../core/format.ts';
import { type Course, LONGEST_NAME } from '../../lessons/class/course.ts';
import { setStudentName } from '../../state/learn/progress.ts';
import { Button } from '../../ui/Button.tsx';
import { TextField } from '../../ui/Field.tsx';
import { Card, Page } from '../../ui/Layout.tsx';

/** The door to an assignment: the student's seed comes from their name. */
export function NameForm({ course }: { course: Course }): ReactNode {
  const [name, setName] = useState('');
  return (
    <Page
      className="learn-narrow"
      title={course.title}
      description={`An assignment of ${countOf(course.lessons.length, 'lesson')}. There is no account, and nothing leaves this browser.`}
    >
      <Card>
        <form
          className="stack"
          onSubmit={(event) => {
            event.preventDefault();
            setStudentName(name.trim());
          }}
        >
          <TextField
            label="Your full name"
            help="Write it as your teacher knows it. Your numbers come from your name, so they differ from your neighbour’s."
            autoComplete="name"
            maxLength={LONGEST_NAME}
            value={name}
            onChange={setName}
          />
          <div className="row">
            <Button type="submit" variant="primary" disabled={!name.trim()}>
              Start
            </Button>
          </div>
        </form>
      </Card>
    </Page>
  );
}
