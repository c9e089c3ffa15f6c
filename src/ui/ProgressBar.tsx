import { type ReactNode, useEffect, useEffectEvent } from 'react';
import type { Progress } from '../core/job.ts';
import { announce } from './announce.ts';
import { Button } from './Button.tsx';

const FIRST_ANNOUNCEMENT_MS = 700;
const ANNOUNCEMENT_GAP_MS = 5000;

/** Shown for every wait. It is also read out, seldom enough not to drown everything else. */
export function ProgressBar({
  progress: { label, fraction },
  onCancel,
}: {
  progress: Progress;
  onCancel?(): void;
}): ReactNode {
  const percent = fraction === undefined ? undefined : Math.round(Math.min(1, Math.max(0, fraction)) * 100);
  const speak = useEffectEvent(() => announce(percent === undefined ? label : `${label}, ${percent}%`));
  useEffect(() => {
    const first = setTimeout(speak, FIRST_ANNOUNCEMENT_MS);
    const later = setInterval(speak, ANNOUNCEMENT_GAP_MS);
    return () => {
      clearTimeout(first);
      clearInterval(later);
    };
  }, []);
  return (
    <div className="progress">
      <div className="stack tight">
        <div className="row spread small muted numeric" aria-hidden>
          <span>{label}</span>
          {percent !== undefined && <span>{percent}%</span>}
        </div>
        <div className="progress-track" role="progressbar" aria-label={label} aria-valuenow={percent}>
          <div style={percent === undefined ? undefined : { width: `${percent}%` }} />
        </div>
      </div>
      {onCancel && (
        <Button compact onClick={() => onCancel()}>
          Cancel
        </Button>
      )}
    </div>
  );
}
