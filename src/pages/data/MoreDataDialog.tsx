import type { ReactNode } from 'react';
import { Dialog } from '../../ui/Dialog.tsx';

const DATASETS = [
  {
    name: 'MovieLens',
    href: 'https://grouplens.org/datasets/movielens/',
    about: 'Films, from 100,000 to 32 million ratings. By GroupLens.',
  },
  {
    name: 'Last.fm',
    href: 'https://grouplens.org/datasets/hetrec-2011/',
    about: 'How often people played each artist: implicit feedback. From HetRec 2011.',
  },
  {
    name: 'goodbooks-10k',
    href: 'https://github.com/zygmuntz/goodbooks-10k',
    about: 'Six million ratings of ten thousand books.',
  },
  {
    name: 'Jester',
    href: 'https://eigentaste.berkeley.edu/dataset/',
    about: 'Jokes, rated from -10 to 10. Save its .xls files as CSV first.',
  },
  {
    name: 'Online Retail',
    href: 'https://archive.ics.uci.edu/dataset/352/online+retail',
    about: 'A shop’s order log. From the UCI repository.',
  },
];

export default function MoreDataDialog({ onClose }: { onClose(): void }): ReactNode {
  return (
    <Dialog title="Larger public datasets" onClose={onClose}>
      <p className="muted small">Download one, then drop it here, zip and all. Each has its own terms of use.</p>
      <ul className="data-links stack tight">
        {DATASETS.map(({ name, href, about }) => (
          <li key={name}>
            <a href={href} target="_blank" rel="noreferrer">
              {name}
            </a>
            <p className="small muted">{about}</p>
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
