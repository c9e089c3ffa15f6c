import { Activity, Compass, Database, GraduationCap, type LucideIcon, SlidersHorizontal, Star } from 'lucide-react';
import { type ComponentType, lazy } from 'react';
import type { PageName } from '../../state/app/route.ts';

export const PAGES: Record<PageName, { label: string; icon: LucideIcon; Component: ComponentType }> = {
  data: { label: 'Data', icon: Database, Component: lazy(() => import('../data/DataPage.tsx')) },
  train: { label: 'Train', icon: Activity, Component: lazy(() => import('../train/TrainPage.tsx')) },
  tune: { label: 'Tune', icon: SlidersHorizontal, Component: lazy(() => import('../tune/TunePage.tsx')) },
  'for-you': { label: 'For you', icon: Star, Component: lazy(() => import('../for-you/ForYouPage.tsx')) },
  explore: { label: 'Explore', icon: Compass, Component: lazy(() => import('../explore/ExplorePage.tsx')) },
  learn: { label: 'Learn', icon: GraduationCap, Component: lazy(() => import('../learn/LearnPage.tsx')) },
};
