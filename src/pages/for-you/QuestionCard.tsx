import { BookmarkPlus, CircleCheck, EyeOff, Undo2 } from 'lucide-react';
import { type ReactNode, useEffect, useEffectEvent } from 'react';
import { countOf } from '../../core/format.ts';
import { answerOf, type Verdict } from '../../core/recommend/answers.ts';
import type { ModelFacts } from '../../core/recommend/facts.ts';
import type { ScoredItem } from '../../core/recommend/recommender.ts';
import { valueOfStars, wholeSteps } from '../../core/recommend/scale.ts';
import { shortTitle } from '../../core/recommend/titles.ts';
import { answerTo, giveAnswers, lastStep, undoAnswer, useMyRatings } from '../../state/recommend/my-ratings.ts';
import { announce } from '../../ui/announce.ts';
import { Button, IconButton } from '../../ui/Button.tsx';
import { EmptyState } from '../../ui/Layout.tsx';
import { artworkOf } from './artwork.tsx';
import { RatingInput } from './RatingInput.tsx';
import { namesStars, rowWord, savedListName, UNSEEN, verdictText } from './words.ts';

interface QuestionProps {
  /** Null when every item has been asked about. */
  question: ScoredItem | null;
  facts: ModelFacts;
}

/** One item to rate. Its keys work wherever nothing is being typed. */
export function QuestionCard({ question, facts }: QuestionProps): ReactNode {
  const { scale, itemKind } = facts;
  const canUndo = useMyRatings((state) => lastStep(state) !== undefined);
  const steps = scale && wholeSteps(scale);

  const answer = (verdict: Verdict): void => {
    // A second press that comes before the next card must not change the first.
    if (!question || answerTo(question.key)) return;
    giveAnswers([answerOf(question, verdict)]);
    announce(`${question.title}: ${verdictText(verdict, itemKind)}.`);
  };
  const rate = (value: number): void => answer({ kind: 'rated', value, scale });

  useKeys((key, stars) => {
    if (key === 'u') void undoAnswer();
    else if (key === 'n') answer({ kind: 'unseen' });
    else if (key === 'w') answer({ kind: 'saved' });
    else if (steps) {
      if (/^\d$/.test(key) && steps.includes(Number(key))) rate(Number(key));
    } else if (scale && stars) rate(valueOfStars(stars, scale));
    else if (!scale && (key === 'l' || key === 'd')) rate(key === 'l' ? 1 : -1);
  });

  const undo = (
    <Button icon={Undo2} variant="ghost" aria-keyshortcuts="u" disabled={!canUndo} onClick={undoAnswer}>
      Undo
    </Button>
  );
  if (!question) {
    return (
      <EmptyState icon={CircleCheck} title="There is nothing left to ask" actions={undo}>
        You have answered for every {itemKind}.
      </EmptyState>
    );
  }
  const { Icon, style } = artworkOf(question, itemKind);
  return (
    <div className="question stack tight">
      <div aria-live="polite" aria-atomic>
        <div key={question.key} className="artwork poster" style={style}>
          <Icon aria-hidden />
          <p className="poster-note">
            {[question.year, countOf(question.count, rowWord(facts))].filter(Boolean).join(' · ')}
          </p>
          <h3 title={question.title}>{shortTitle(question.title, facts.itemKind)}</h3>
          <p className="poster-genres">{question.genres.slice(0, 4).join(' · ')}</p>
        </div>
      </div>
      <RatingInput title={question.title} scale={scale} itemKind={itemKind} onRate={rate} />
      <div className="question-actions">
        {undo}
        <IconButton
          label={`Add to my ${savedListName(itemKind)}`}
          icon={BookmarkPlus}
          aria-keyshortcuts="w"
          onClick={() => answer({ kind: 'saved' })}
        />
        <Button icon={EyeOff} aria-keyshortcuts="n" onClick={() => answer({ kind: 'unseen' })}>
          {UNSEEN[itemKind]}
        </Button>
      </div>
      <p className="key-hints muted">
        {steps ? (
          'A digit rates,'
        ) : scale ? (
          <>
            <kbd>1</kbd>–<kbd>5</kbd> {namesStars(scale, itemKind) ? 'stars' : 'rate'}, <kbd>Shift</kbd> half less,
          </>
        ) : (
          <>
            <kbd>L</kbd> like, <kbd>D</kbd> not for me,
          </>
        )}{' '}
        <kbd>N</kbd> skip, <kbd>W</kbd> save, <kbd>U</kbd> undo
      </p>
    </div>
  );
}

/** `stars` is set for the digits 1 to 5, less a half where Shift has made them into something else. */
function useKeys(onKey: (key: string, stars: number | null) => void): void {
  const handle = useEffectEvent(({ key, code, shiftKey, ctrlKey, metaKey, altKey, repeat, target }: KeyboardEvent) => {
    const isTyping =
      target instanceof Element &&
      target.closest('input:not([type=radio], [type=checkbox], [type=range]), select, textarea');
    if (ctrlKey || metaKey || altKey || repeat || isTyping || document.querySelector('dialog[open]')) return;
    const shifted = shiftKey && /^Digit[1-5]$/.test(code) ? Number(code.at(-1)) - 0.5 : null;
    onKey(key.toLowerCase(), /^[1-5]$/.test(key) ? Number(key) : shifted);
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => handle(event);
    addEventListener('keydown', listener);
    return () => removeEventListener('keydown', listener);
  }, []);
}
