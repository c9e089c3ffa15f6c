import { Star, ThumbsDown, ThumbsUp } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useState } from 'react';
import type { ItemKind, Scale } from '../../core/data/dataset.ts';
import { isInStars, starsOfValue, valueOfStars, wholeSteps } from '../../core/recommend/scale.ts';
import { Button } from '../../ui/Button.tsx';
import { valueText } from './words.ts';

interface RatingProps {
  /** Of what is rated. */
  title: string;
  /** Null asks for a like (1) or "not for me" (-1). */
  scale: Scale | null;
  itemKind: ItemKind;
  value?: number;
  onRate(value: number): void;
}

export function RatingInput({ scale, ...props }: RatingProps): ReactNode {
  const { title, itemKind, value, onRate } = props;
  const pressed = (own: number): boolean | undefined => (value === undefined ? undefined : value === own);
  if (scale) {
    const steps = wholeSteps(scale);
    if (!steps) return <Stars scale={scale} {...props} />;
    return (
      <fieldset className="likes steps" aria-label={`Rate ${title}`}>
        {steps.map((step) => (
          <Button
            key={step}
            aria-label={valueText(step, scale, itemKind)}
            aria-pressed={pressed(step)}
            onClick={() => onRate(step)}
          >
            {step}
          </Button>
        ))}
      </fieldset>
    );
  }
  return (
    <fieldset className="likes" aria-label={`Rate ${title}`}>
      <Button icon={ThumbsDown} aria-pressed={pressed(-1)} onClick={() => onRate(-1)}>
        Not for me
      </Button>
      <Button icon={ThumbsUp} aria-pressed={pressed(1)} onClick={() => onRate(1)}>
        Like
      </Button>
    </fieldset>
  );
}

const WHOLE_STARS = [1, 2, 3, 4, 5];
const ARROWS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 };

/** Ten buttons, one for each half star, with one tab stop. Arrows only move; Enter or a tap rates. */
function Stars({ title, scale, itemKind, value, onRate }: RatingProps & { scale: Scale }): ReactNode {
  const [preview, setPreview] = useState<number | null>(null);
  const [stop, setStop] = useState(3);
  const given = value === undefined ? 0 : Math.round(2 * starsOfValue(value, scale)) / 2;
  const shown = preview ?? given;
  const least = isInStars(scale) && scale.min > 0.5 ? 1 : 0.5;

  const move = (event: KeyboardEvent<HTMLElement>): void => {
    if (!ARROWS[event.key]) return;
    event.preventDefault();
    const buttons = [...event.currentTarget.querySelectorAll('button')];
    buttons[buttons.indexOf(event.target as HTMLButtonElement) + ARROWS[event.key]]?.focus();
  };
  const half = (stars: number): ReactNode =>
    stars >= least && (
      <button
        type="button"
        aria-label={valueText(valueOfStars(stars, scale), scale, itemKind)}
        aria-pressed={value === undefined ? undefined : stars === given}
        tabIndex={stars === stop ? 0 : -1}
        onPointerMove={({ pointerType }) => pointerType === 'mouse' && setPreview(stars)}
        onFocus={() => {
          setStop(stars);
          setPreview(stars);
        }}
        onClick={() => {
          setPreview(null);
          onRate(valueOfStars(stars, scale));
        }}
      />
    );

  return (
    <fieldset
      className="stars"
      aria-label={`Rate ${title}`}
      onKeyDown={move}
      onPointerLeave={() => setPreview(null)}
      onBlur={() => setPreview(null)}
    >
      {WHOLE_STARS.map((star) => (
        <span key={star} data-fill={shown >= star ? 'whole' : shown >= star - 0.5 ? 'half' : 'none'}>
          <Star aria-hidden />
          <Star aria-hidden />
          {half(star - 0.5)}
          {half(star)}
          {!isInStars(scale) && <small aria-hidden>{Number(valueOfStars(star, scale).toPrecision(2))}</small>}
        </span>
      ))}
    </fieldset>
  );
}
