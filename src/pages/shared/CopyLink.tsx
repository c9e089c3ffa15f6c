import { Link } from 'lucide-react';
import type { ReactNode } from 'react';
import { listOf } from '../../core/format.ts';
import { notify } from '../../state/app/notices.ts';
import { type ExperimentPage, experimentOf, linkTo } from '../../state/experiment/experiment.ts';
import { Button } from '../../ui/Button.tsx';

async function copyLink(page: ExperimentPage): Promise<void> {
  const { source } = experimentOf(page).data;
  const needs = source.kind === 'files' ? ` It holds no data: whoever opens it needs ${listOf(source.ratings)}.` : '';
  try {
    await navigator.clipboard.writeText(linkTo(page));
    notify({ tone: 'good', text: `The link is copied.${needs}` });
  } catch {
    notify({ tone: 'warning', text: `The browser would not copy. Copy the link from the address bar.${needs}` });
  }
}

export function CopyLink({ page }: { page: ExperimentPage }): ReactNode {
  return (
    <Button icon={Link} onClick={() => copyLink(page)}>
      Copy link
    </Button>
  );
}
