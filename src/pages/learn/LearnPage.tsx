import type { ReactNode } from 'react';
import { Page } from '../../ui/Layout.tsx';

export default function LearnPage(): ReactNode {
  return <Page title="Learn" />;
}
