import type { ReactNode } from 'react';
import { Page } from '../../ui/Layout.tsx';

export default function ForYouPage(): ReactNode {
  return <Page title="For you" />;
}
