import type { LucideIcon } from 'lucide-react';
import { type ReactNode, useId } from 'react';

interface FrameProps {
  icon: LucideIcon;
  label: string;
  badge?: ReactNode;
  tone?: 'good' | 'info' | 'neutral' | 'warning';
  onSubmit?(): void;
  children: ReactNode;
}

/** The card round an exercise. It is a form, so that Enter checks the answer. */
export function ExerciseFrame({ icon: Icon, label, badge, tone = 'info', onSubmit, children }: FrameProps): ReactNode {
  const id = useId();
  return (
    <form
      className="exercise card"
      data-tone={tone}
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit?.();
      }}
    >
      <fieldset className="stack" aria-labelledby={id}>
        <div className="row spread">
          <span id={id} className="learn-eyebrow">
            <Icon aria-hidden />
            {label}
          </span>
          {badge}
        </div>
        {children}
      </fieldset>
    </form>
  );
}
