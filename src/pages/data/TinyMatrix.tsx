import type { ReactNode } from 'react';
import { TINY_FILMS, TINY_STARS } from '../../core/data/tiny.ts';
import { DataTable } from '../../ui/DataTable.tsx';

export default function TinyMatrix(): ReactNode {
  return (
    <DataTable
      caption="Every rating of the tiny matrix"
      rows={TINY_STARS}
      columns={[
        { header: 'User', cell: ([person]) => person },
        ...TINY_FILMS.map(({ title }, film) => ({
          header: title,
          numeric: true,
          cell: ([, stars]: (typeof TINY_STARS)[number]) => stars[film] ?? <span className="muted">?</span>,
        })),
      ]}
    />
  );
}
