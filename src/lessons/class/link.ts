import { deflateSync, Inflate, strFromU8, strToU8 } from 'fflate';
import { InputError } from '../../core/errors.ts';
import { builtInLesson } from '../built-in.ts';
import { type Challenge, challengeSchema } from '../challenge/challenge.ts';
import type { Lesson } from '../format/lesson.ts';
import { LIMITS } from '../format/limits.ts';
import { readLesson } from '../format/parse.ts';
import { hashText } from '../ids.ts';
import { type Course, classIdOf, IDENTIFIERS, LONGEST_TITLE } from './course.ts';

const LINK_VERSION = 2;
/** A character takes at most three bytes for each of its UTF-16 units. */
const MAX_BYTES = 3 * LIMITS.characters;
const INFLATE_STEP = 256;

const damaged = (): InputError =>
  new InputError('This class link is damaged or cut short. Ask for it again, and copy the whole of it.');

const checksum = (text: string): string => hashText(text).toString(36);

/** A built-in lesson travels as its id; any other as its checksum, a dot, and its deflated text in base64url. */
function pack(lesson: Lesson): string {
  if (builtInLesson(lesson.id)?.text === lesson.text) return lesson.id;
  const base64 = btoa(strFromU8(deflateSync(strToU8(lesson.text), { level: 9 }), true));
  return `${checksum(lesson.text)}.${base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

/** Inflates a little at a time, so that a short link cannot unpack into gigabytes. */
function inflate(base64: string): string {
  const packed = strToU8(atob(base64.replaceAll('-', '+').replaceAll('_', '/')), true);
  const bytes = new Uint8Array(MAX_BYTES);
  let length = 0;
  const stream = new Inflate((chunk) => {
    bytes.set(chunk, length);
    length += chunk.length;
  });
  for (let at = 0; at < packed.length; at += INFLATE_STEP) {
    stream.push(packed.subarray(at, at + INFLATE_STEP), at + INFLATE_STEP >= packed.length);
  }
  return strFromU8(bytes.subarray(0, length));
}

function unpack(packed: string): Lesson {
  const [name, base64] = packed.split('.');
  if (base64 === undefined) {
    const lesson = builtInLesson(name);
    if (lesson) return lesson;
    throw new InputError(
      `This link names a lesson, "${name.slice(0, 50)}", that this lab does not have. Check the link, or update the lab.`,
    );
  }
  let text: string;
  try {
    text = inflate(base64);
  } catch {
    throw damaged();
  }
  if (checksum(text) !== name) throw damaged();
  return readLesson(text);
}

/** Refuses a course that a link or a hand-in could not hold. */
export function checkCourse({
  title,
  lessons,
  challenge,
}: Pick<Course, 'title' | 'lessons'> & { challenge?: object }): void {
  if (!title.trim() || title.length > LONGEST_TITLE) {
    throw new InputError(`Give the class a title, of at most ${LONGEST_TITLE} characters.`);
  }
  if ((lessons.length === 0 && !challenge) || lessons.length > LIMITS.lessonsInClass) {
    throw new InputError(`A class has from 1 to ${LIMITS.lessonsInClass} lessons, not ${lessons.length}.`);
  }
  const twin = lessons.find(({ id }, at) => lessons.findIndex((other) => other.id === id) < at);
  if (twin) throw new InputError(`Two lessons have the id "${twin.id}". Change one, as answers are kept by id.`);
}

/** The query of `#/learn/class?…`. The version comes last, so that a link cut short anywhere is noticed. */
export function writeClassLink(course: Course): string {
  checkCourse(course);
  const query = new URLSearchParams({ title: course.title.trim(), id: course.id });
  if (course.assignment) query.set('assignment', '1');
  if (course.asks) query.set('asks', course.asks);
  for (const lesson of course.lessons) query.append('lesson', pack(lesson));
  if (course.challenge) query.set('challenge', JSON.stringify(challengeSchema.parse(course.challenge)));
  query.set('v', String(LINK_VERSION));
  return query.toString();
}

function challengeIn(query: URLSearchParams): Challenge | undefined {
  const written = query.get('challenge');
  try {
    return written === null ? undefined : challengeSchema.parse(JSON.parse(written));
  } catch {
    throw damaged();
  }
}

export const linkVersion = (link: string): number => Number(new URLSearchParams(link).get('v'));

export function readClassLink(link: string): Course {
  const query = new URLSearchParams(link);
  const version = linkVersion(link);
  if (version > LINK_VERSION) {
    throw new InputError('This class link is from a newer version of Latent Lab. Update the lab to open it.');
  }
  const packed = query.getAll('lesson');
  const id = version === 1 ? undefined : (query.get('id') ?? '');
  if (id !== undefined && !/^[a-z\d]{14}$/.test(id)) throw damaged();
  if (!(version >= 1) || packed.length > LIMITS.lessonsInClass) throw damaged();
  const course = {
    title: query.get('title') ?? '',
    assignment: query.get('assignment') === '1',
    asks: IDENTIFIERS.find((one) => one === query.get('asks')),
    lessons: packed.map(unpack),
    challenge: challengeIn(query),
  };
  checkCourse(course);
  return { ...course, id: id ?? classIdOf(course) };
}
