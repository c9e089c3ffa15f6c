import { Activity, Scale, Star } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { countOf } from '../../core/format.ts';
import { hrefOf } from '../../state/app/route.ts';
import { useDataset } from '../../state/data/dataset.ts';
import { ensureBlend, ensureQuickBlend, useBlend, useBlendTask } from '../../state/recommend/blend.ts';
import { Button, LinkButton } from '../../ui/Button.tsx';
import { Badge, Callout } from '../../ui/Callout.tsx';
import { Card } from '../../ui/Layout.tsx';
import { ProgressBar } from '../../ui/ProgressBar.tsx';
import { ratePrompt } from '../../wording/words.ts';

/** Starts the first model with no click, and says where to go next. */
export function FirstModel(): ReactNode {
  const current = useDataset((state) => state.current);
  const blend = useBlend();
  const { progress, error, cancel } = useBlendTask();
  useEffect(() => {
    if (current) ensureQuickBlend();
  }, [current]);
  if (!current) return null;

  const { users } = current.summary;
  return (
    <Card
      title="Your first model"
      description={
        blend
          ? `It has learnt the tastes of ${countOf(users, 'user')}, here on this device.`
          : 'It trains here on this device, and picks its own settings.'
      }
      actions={
        blend ? (
          <Badge tone="good">Ready</Badge>
        ) : (
          !progress && (
            <Button compact onClick={ensureBlend}>
              Train it
            </Button>
          )
        )
      }
    >
      {progress && <ProgressBar progress={progress} onCancel={cancel} />}
      {error && <Callout tone="warning">{error}</Callout>}
      <div className="row">
        <LinkButton variant="primary" icon={Star} href={hrefOf('for-you')}>
          {ratePrompt(current.summary)}, get a list
        </LinkButton>
        <LinkButton icon={Activity} href={hrefOf('train')}>
          Watch a model fit
        </LinkButton>
        <LinkButton icon={Scale} href={hrefOf('compare')}>
          Find the best method
        </LinkButton>
      </div>
    </Card>
  );
}
