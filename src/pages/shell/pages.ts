import {
  Activity,
  Compass,
  Database,
  GraduationCap,
  House,
  type LucideIcon,
  Scale,
  SlidersHorizontal,
  Star,
} from 'lucide-react';
import { type ComponentType, lazy } from 'react';
import type { PageName } from '../../state/app/route.ts';

/** A page whose state must have started before it is first drawn. */
async function started<T>(page: Promise<T>, start: Promise<() => void>): Promise<T> {
  const [loaded, run] = await Promise.all([page, start]);
  run();
  return loaded;
}

export const PAGES: Record<PageName, { label: string; icon: LucideIcon; Component: ComponentType }> = {
  home: { label: 'Home', icon: House, Component: lazy(() => import('../home/HomePage.tsx')) },
  data: { label: 'Data', icon: Database, Component: lazy(() => import('../data/DataPage.tsx')) },
  train: {
    label: 'Train',
    icon: Activity,
    Component: lazy(() =>
      started(
        import('../train/TrainPage.tsx'),
        import('../../state/train/train.ts').then((state) => state.startTrain),
      ),
    ),
  },
  tune: {
    label: 'Tune',
    icon: SlidersHorizontal,
    Component: lazy(() =>
      started(
        import('../tune/TunePage.tsx'),
        import('../../state/tune/sweep.ts').then((state) => state.startTune),
      ),
    ),
  },
  compare: {
    label: 'Compare',
    icon: Scale,
    Component: lazy(() =>
      started(
        import('../compare/ComparePage.tsx'),
        import('../../state/compare/comparison.ts').then((state) => state.startCompare),
      ),
    ),
  },
  'for-you': { label: 'For you', icon: Star, Component: lazy(() => import('../for-you/ForYouPage.tsx')) },
  explore: { label: 'Explore', icon: Compass, Component: lazy(() => import('../explore/ExplorePage.tsx')) },
  learn: { label: 'Learn', icon: GraduationCap, Component: lazy(() => import('../learn/LearnPage.tsx')) },
};
