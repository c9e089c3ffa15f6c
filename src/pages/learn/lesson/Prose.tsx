import { lazy, memo, type ReactNode, Suspense } from 'react';
import { fillIn, type LessonSession } from '../../../lessons/engine/session.ts';
import { fillSlots, slotsIn } from '../../../lessons/format/template.ts';
import { useComputed } from '../use-computed.ts';
import { Problem } from '../Waiting.tsx';
import { Markdown, type MarkdownProps } from './Markdown.tsx';

const MathsMarkdown = lazy(() => import('./MathsMarkdown.tsx'));

/** Markdown whose figures are already written in. KaTeX is fetched only for text that holds maths. */
export const Written = memo(function Written(props: MarkdownProps): ReactNode {
  const Tag = props.inline ? 'span' : 'div';
  return (
    <Tag className="prose">
      {props.text.includes('$') ? (
        <Suspense fallback="…">
          <MathsMarkdown {...props} />
        </Suspense>
      ) : (
        <Markdown {...props} />
      )}
    </Tag>
  );
});

type ProseProps = MarkdownProps & { session: LessonSession };

/** A lesson's own text. It shows at once, and its figures appear as they are computed. */
export function Prose({ session, ...props }: ProseProps): ReactNode {
  return slotsIn(props.text).length > 0 ? <Figured session={session} {...props} /> : <Written {...props} />;
}

function Figured({ session, text, inline }: ProseProps): ReactNode {
  const filled = useComputed([text, session.seed, [...session.lesson.runs]], (job) => fillIn(session, text, job));
  return (
    <>
      <Written inline={inline} text={(!filled.busy && filled.value) || fillSlots(text, () => undefined)} />
      {!inline && <Problem of={filled} />}
    </>
  );
}
