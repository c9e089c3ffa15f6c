import { CircleCheck, CircleHelp } from 'lucide-react';
import type { ReactNode } from 'react';
import { holds } from '../../../lessons/engine/session.ts';
import { type Block, type Claim, isGraded } from '../../../lessons/format/lesson.ts';
import { ErrorBoundary } from '../../../ui/ErrorBoundary.tsx';
import { Disclosure } from '../../../ui/Layout.tsx';
import { LabPanel } from '../labs/LabPanel.tsx';
import { useComputed } from '../use-computed.ts';
import { Problem, WorkBar } from '../Waiting.tsx';
import { type LessonContext, LessonProvider, useLesson } from './context.ts';
import { GradedCard } from './GradedCard.tsx';
import { LessonFiles } from './Picture.tsx';
import { Prose } from './Prose.tsx';
import { OutcomeCard, PredictionCard, TextCard } from './UngradedCards.tsx';
import './lesson.css';

export function LessonBody({ context }: { context: LessonContext }): ReactNode {
  return (
    <LessonProvider value={context}>
      <LessonFiles value={context.session.lesson.files}>
        {context.session.lesson.blocks.map((block, at) => (
          <ErrorBoundary key={`${block.kind} ${'exercise' in block ? block.exercise.id : at}`}>
            <BlockView block={block} />
          </ErrorBoundary>
        ))}
      </LessonFiles>
      <WorkBar />
    </LessonProvider>
  );
}

function BlockView({ block }: { block: Block }): ReactNode {
  const { session } = useLesson();
  switch (block.kind) {
    case 'prose':
      return <Prose session={session} text={block.text} />;
    case 'maths':
      return (
        <div className="lesson-maths">
          <Disclosure summary="Show the maths">
            <Prose session={session} text={block.text} />
          </Disclosure>
        </div>
      );
    case 'lab': {
      const next = session.lesson.blocks[session.lesson.blocks.indexOf(block) + 1];
      return <LabPanel lab={block.lab} after={next?.kind === 'outcome' ? next.exercise : undefined} />;
    }
    case 'outcome':
      return <OutcomeCard exercise={block.exercise} />;
    case 'claims':
      return (
        <div className="lesson-claims">
          <Disclosure summary="What this lesson found, checked on your data">
            <ul className="stack">
              {block.claims.map((claim) => (
                <ClaimRow key={claim.says} claim={claim} />
              ))}
            </ul>
          </Disclosure>
        </div>
      );
    default: {
      const { exercise } = block;
      if (isGraded(exercise)) return <GradedCard exercise={exercise} />;
      return exercise.type === 'text' ? <TextCard exercise={exercise} /> : <PredictionCard exercise={exercise} />;
    }
  }
}

function ClaimRow({ claim }: { claim: Claim }): ReactNode {
  const { session } = useLesson();
  const held = useComputed([session.lesson.text, session.seed], (job) => holds(session, claim.holds, job));
  return (
    <li data-tone={held.value ? 'good' : 'neutral'}>
      {held.value ? <CircleCheck role="img" aria-label="True of your data" /> : <CircleHelp aria-hidden />}
      <div className="stack tight">
        <Prose session={session} text={claim.says} />
        {held.value === false && (
          <p className="muted small">This did not hold on your data. Chance has a say in every experiment.</p>
        )}
        <Problem of={held} />
      </div>
    </li>
  );
}
