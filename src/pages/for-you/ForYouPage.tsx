import type { ReactNode } from 'react';
import { navigate, useRoute } from '../../state/app/route.ts';
import { Segmented } from '../../ui/Field.tsx';
import { Page } from '../../ui/Layout.tsx';
import { AnyUser } from './AnyUser.tsx';
import { Basket } from './Basket.tsx';
import { ExportModel } from './ExportModel.tsx';
import { ModelGate } from './ModelGate.tsx';
import { MyList } from './MyList.tsx';
import './for-you.css';

const VIEWS = {
  me: {
    label: 'My list',
    View: MyList,
    description: 'Rate ten that you know. The list changes with every answer, and says why.',
  },
  user: {
    label: 'Any user',
    View: AnyUser,
    description: 'What one user loved, beside what the model would offer them.',
  },
  items: { label: 'Any item', View: Basket, description: 'Similar items, and what goes with a basket.' },
};

export default function ForYouPage(): ReactNode {
  const view = useRoute(({ path }) => (path === 'user' || path === 'items' ? path : 'me'));
  const { View, description } = VIEWS[view];
  const actions = (
    <>
      <Segmented
        label="Whose list"
        hideLabel
        value={view}
        options={(['me', 'user', 'items'] as const).map((value) => ({ value, label: VIEWS[value].label }))}
        onChange={(chosen) => navigate('for-you', { path: chosen === 'me' ? '' : chosen })}
      />
      {view !== 'me' && <ExportModel />}
    </>
  );
  return (
    <Page title="For you" className="for-you" description={description} actions={actions}>
      <ModelGate early={view === 'me'}>{(inUse) => <View {...inUse} />}</ModelGate>
    </Page>
  );
}
