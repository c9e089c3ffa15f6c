import { BookX } from 'lucide-react';
import { lazy, type ReactNode, useEffect, useLayoutEffect, useMemo, useRef } from 'react';
import { isInputError, messageOf } from '../../core/errors.ts';
import { builtInCourse } from '../../lessons/built-in.ts';
import { filesOf } from '../../lessons/class/class-file.ts';
import type { Course } from '../../lessons/class/course.ts';
import { readClassLink } from '../../lessons/class/link.ts';
import { useRoute } from '../../state/app/route.ts';
import { findAttachment } from '../../state/learn/attachments.ts';
import { rememberClass } from '../../state/learn/classes.ts';
import { enrol, migrateWork } from '../../state/learn/progress.ts';
import { learnRecords, useRecords } from '../../state/learn/records.ts';
import { LinkButton } from '../../ui/Button.tsx';
import { Card, EmptyState, Page } from '../../ui/Layout.tsx';
import { HostedClass, MissingFiles } from './ClassFiles.tsx';
import { CoursePage } from './CoursePage.tsx';
import { courseHref } from './links.ts';
import { NameForm } from './NameForm.tsx';
import './learn.css';

const LessonPage = lazy(() => import('./lesson/LessonPage.tsx'));
const ReportPage = lazy(() => import('./ReportPage.tsx'));
const ChallengePage = lazy(() => import('./ChallengePage.tsx'));
const TeachPage = lazy(() => import('./teach/TeachPage.tsx'));
const EditorPage = lazy(() => import('./teach/EditorPage.tsx'));
const GradebookPage = lazy(() => import('./teach/GradebookPage.tsx'));

export default function LearnPage(): ReactNode {
  const { path, query } = useRoute();
  const ready = learnRecords.use(({ values }) => values !== null);
  useEffect(() => void learnRecords.load(), []);
  const top = useRef<HTMLDivElement>(null);
  const shownPath = useRef(path);
  useEffect(() => {
    if (shownPath.current === path) return;
    shownPath.current = path;
    scrollTo(0, 0);
    top.current?.focus({ preventScroll: true });
  }, [path]);
  return (
    <div ref={top} className="learn" tabIndex={-1}>
      {ready && <Place key={`${path}?${query}`} path={path} query={query} />}
    </div>
  );
}

function Place({ path, query }: { path: string; query: string }): ReactNode {
  const [first, ...rest] = path.split('/');
  if (first === 'teach') return <TeachPage />;
  if (first === 'gradebook') return <GradebookPage />;
  if (first === 'edit') return <EditorPage lessonKey={rest[0]} />;
  if (first === 'class' && new URLSearchParams(query).has('file')) return <HostedClass query={query} />;
  if (first === 'class') return <ClassPlace link={query} view={rest[0]} lessonId={rest[1]} />;
  return <CoursePlace course={builtInCourse()} link="" view={first} lessonId={first} />;
}

interface PlaceProps {
  link: string;
  view?: string;
  lessonId?: string;
}

function ClassPlace(props: PlaceProps): ReactNode {
  const { link } = props;
  const course = useMemo(() => {
    try {
      return readClassLink(link);
    } catch (error) {
      if (isInputError(error)) return messageOf(error);
      throw error;
    }
  }, [link]);
  useEffect(() => {
    if (typeof course !== 'string') rememberClass(course, link);
  }, [course, link]);
  if (typeof course === 'string')
    return (
      <NotFound title="This class could not be opened" link="">
        {course}
      </NotFound>
    );
  return <CoursePlace course={course} {...props} />;
}

function CoursePlace({ course, link, view, lessonId }: PlaceProps & { course: Course }): ReactNode {
  const records = useRecords();
  const enrolment = useMemo(() => enrol(records, course, link), [records, course, link]);
  useLayoutEffect(() => void migrateWork(enrolment), [enrolment]);
  const missing = [...filesOf(course)].filter(([id]) => !findAttachment(id)).map(([, name]) => name);
  if (missing.length > 0) return <MissingFiles title={course.title} names={missing} />;
  if (course.assignment && !enrolment.student.name) return <NameForm enrolment={enrolment} />;
  if (view === 'report') return <ReportPage enrolment={enrolment} />;
  if (view === 'challenge' && course.challenge)
    return <ChallengePage enrolment={enrolment} challenge={course.challenge} />;
  if (!lessonId) return <CoursePage enrolment={enrolment} />;
  const lesson = course.lessons.find(({ id }) => id === lessonId);
  if (lesson) return <LessonPage key={enrolment.scope} enrolment={enrolment} lesson={lesson} />;
  return (
    <NotFound title="There is no such lesson" link={link}>
      The link may be mistyped, or from another version of the lab.
    </NotFound>
  );
}

function NotFound({ title, link, children }: { title: string; link: string; children: ReactNode }): ReactNode {
  return (
    <Page title="Learn">
      <Card>
        <EmptyState
          icon={BookX}
          title={title}
          actions={<LinkButton href={courseHref(link)}>See the lessons</LinkButton>}
        >
          {children}
        </EmptyState>
      </Card>
    </Page>
  );
}
