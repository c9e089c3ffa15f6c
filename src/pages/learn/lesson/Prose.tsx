import { lazy, memo, type ReactNode, Suspense } from 'react';
import { fillIn, type Sitting } from '../../../lessons/engine/sitting.ts';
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

type ProseProps = MarkdownProps & { sitting: Sitting };

/** A lesson's own text. It shows at once, and its figures appear as they are computed. */
export function Prose({ sitting, ...props }: ProseProps): ReactNode {
  return slotsIn(props.text).length > 0 ? <Figured sitting={sitting} {...props} /> : <Written {...props} />;
}

function Figured({ sitting, text, inline }: ProseProps): ReactNode {
  const filled = useComputed([text, sitting.seed, [...sitting.lesson.runs]], (job) => fillIn(sitting, text, job));
  return (
    <>
      <Written inline={inline} text={(!filled.busy && filled.value) || fillSlots(text, () => undefined)} />
      {!inline && <Problem of={filled} />}
    </>
  );
}
