import type { ReactNode } from 'react';
import { Page } from '../../ui/Layout.tsx';

export default function ExplorePage(): ReactNode {
  return <Page title="Explore" />;
}
