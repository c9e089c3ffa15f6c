import { Check } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Segmented } from '../../ui/Field.tsx';
import { Card } from '../../ui/Layout.tsx';
import { type Compared, type Row, rowsWithLists } from '../../wording/compare/rows.ts';
import { describePerson, LISTS_SENTENCE } from '../../wording/compare/sentences.ts';

const SIDE_BY_SIDE = 3;

/** The row that is chosen in the table joins the usual few. */
export function SampleLists({ result, rows, chosen }: { result: Compared; rows: Row[]; chosen?: Row }): ReactNode {
  const [personId, setPersonId] = useState<string>();
  const { people, data } = result;
  const at = Math.max(
    0,
    people.findIndex(({ id }) => id === personId),
  );
  const usual = rowsWithLists(rows, result, SIDE_BY_SIDE);
  const shown = rows.filter((row) => usual.includes(row) || (row === chosen && row.lists[at]?.length > 0));
  if (people.length === 0 || shown.length === 0) return null;
  return (
    <Card title="Sample lists" description={LISTS_SENTENCE}>
      <div className="compare-people">
        <Segmented
          label="User, from light to heavy"
          help={describePerson(people[at], data)}
          value={people[at].id}
          options={people.map(({ id }) => ({ value: id, label: id.length > 12 ? `${id.slice(0, 11)}…` : id }))}
          onChange={setPersonId}
        />
      </div>
      <div className="grid compare-lists">
        {shown.map(({ id, name, lists }) => (
          <div key={id}>
            <h3>{name}</h3>
            <ol className="small">
              {lists[at]?.map(({ title, hit }, rank) => (
                <li key={rank} className={hit ? 'compare-hit' : undefined}>
                  <bdi>{title}</bdi> {hit && <Check role="img" aria-label="a hit" />}
                </li>
              ))}
            </ol>
          </div>
        ))}
      </div>
    </Card>
  );
}
