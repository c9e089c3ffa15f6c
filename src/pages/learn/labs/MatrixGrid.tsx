import { type ReactNode, useState } from 'react';
import { formatScore } from '../../../core/format.ts';
import { readNumber } from '../../../lessons/engine/typed-number.ts';
import { type Cells, dot } from '../../../lessons/engine/worked-als.ts';
import { classes } from '../../../ui/classes.ts';
import { TableScroll } from '../../../ui/DataTable.tsx';

const MAX_STARS = 5;

interface GridProps {
  names: { users: string[]; items: string[] };
  cells: Cells;
  users: number[][];
  items: number[][] | null;
  /** The side that has just changed. */
  solved: 'user' | 'item' | null;
  onChange(cells: Cells): void;
}

/** The ratings, with each person's factors at the end of their row and each film's at the foot of its column. */
export function MatrixGrid({ names, cells, users, items, solved, onChange }: GridProps): ReactNode {
  const factors = users[0].map((_, at) => `Factor ${at + 1}`);
  const factorCell = (side: 'user' | 'item', key: string, value?: number): ReactNode => (
    <td key={key} className={classes('matrix-factor', side, solved === side && 'solved')}>
      {formatScore(value, 2)}
    </td>
  );
  return (
    <TableScroll label="The ratings and their factors">
      <table className="matrix">
        <thead>
          <tr>
            <td />
            {[...names.items, ...factors].map((name) => (
              <th key={name} scope="col">
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {names.users.map((person, user) => (
            <tr key={person}>
              <th scope="row">{person}</th>
              {names.items.map((film, item) => (
                <RatingCell
                  key={film}
                  label={`${person}’s rating of ${film}`}
                  rating={cells[user][item]}
                  prediction={items ? dot(users[user], items[item]) : undefined}
                  onChange={(rating) => onChange(cells.with(user, cells[user].with(item, rating)))}
                />
              ))}
              {factors.map((factor, at) => factorCell('user', factor, users[user][at]))}
            </tr>
          ))}
          {factors.map((factor, at) => (
            <tr key={factor}>
              <th scope="row">{factor}</th>
              {names.items.map((film, item) => factorCell('item', film, items?.[item][at]))}
              <td colSpan={factors.length} />
            </tr>
          ))}
        </tbody>
      </table>
    </TableScroll>
  );
}

interface CellProps {
  label: string;
  rating: number | null;
  prediction?: number;
  onChange(rating: number | null): void;
}

function RatingCell({ label, rating, prediction, onChange }: CellProps): ReactNode {
  const [typed, setTyped] = useState<string>();
  const usable = (text: string): boolean => !text.trim() || (readNumber(text) >= 0 && readNumber(text) <= MAX_STARS);
  const refused = typed !== undefined && !usable(typed);
  return (
    <td className={classes('matrix-rating', rating === null && 'blank')}>
      <input
        aria-label={label}
        aria-invalid={refused || undefined}
        inputMode="decimal"
        autoComplete="off"
        placeholder="?"
        maxLength={4}
        value={typed ?? rating ?? ''}
        onFocus={({ target }) => target.select()}
        onBlur={() => setTyped(undefined)}
        onChange={({ target: { value } }) => {
          setTyped(value);
          if (usable(value)) onChange(value.trim() ? readNumber(value) : null);
        }}
      />
      {refused ? (
        <span className="field-error" role="alert">
          0 to {MAX_STARS}
        </span>
      ) : (
        <span>{prediction !== undefined && formatScore(prediction, 2)}</span>
      )}
    </td>
  );
}
