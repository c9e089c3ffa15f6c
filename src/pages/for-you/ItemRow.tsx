import { type LucideIcon, Star } from 'lucide-react';
import type { MouseEvent, ReactNode } from 'react';
import type { CatalogueItem } from '../../core/data/dataset.ts';
import { countOf, formatNumber } from '../../core/format.ts';
import type { ModelFacts } from '../../core/recommend/facts.ts';
import type { Recommendation } from '../../core/recommend/list.ts';
import { shortTitle } from '../../core/recommend/titles.ts';
import { useForYou } from '../../state/recommend/for-you.ts';
import { IconButton } from '../../ui/Button.tsx';
import { Thumbnail } from './artwork.tsx';
import { detailsOf, rowWord } from './words.ts';

interface ItemRowProps {
  item: Pick<CatalogueItem, 'title' | 'year' | 'genres'>;
  facts: ModelFacts;
  note?: ReactNode;
  /** What stands at the row's end. */
  figure?: ReactNode;
  action?: ReactNode;
  onOpen?(): void;
}

/** One item in an `item-list`. With `onOpen`, the whole row is a target. */
export function ItemRow({ item, facts, note, figure, action, onOpen }: ItemRowProps): ReactNode {
  const title = shortTitle(item.title, facts.itemKind);
  return (
    <li className="item-row">
      <Thumbnail item={item} kind={facts.itemKind} />
      <div className="item-text">
        {onOpen ? (
          <button type="button" className="item-title" onClick={onOpen}>
            {title}
          </button>
        ) : (
          <span className="item-title">{title}</span>
        )}
        <span className="item-details">{detailsOf(item)}</span>
      </div>
      {note && <span className="item-note">{note}</span>}
      {figure && <div className="item-figure numeric">{figure}</div>}
      {action}
    </li>
  );
}

/** A row's button that removes it. The focus goes to the next row's, and is not lost with the row. */
export function RemoveRow({ label, icon, onRemove }: { label: string; icon: LucideIcon; onRemove(): void }): ReactNode {
  const remove = ({ currentTarget }: MouseEvent): void => {
    const row = currentTarget.closest('li');
    const next = row?.nextElementSibling ?? row?.previousElementSibling;
    next?.querySelector<HTMLElement>('.item-remove')?.focus({ preventScroll: true });
    onRemove();
  };
  return <IconButton className="item-remove" label={label} icon={icon} compact onClick={remove} />;
}

export function StarFigure({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <strong title={label}>
      <Star aria-hidden />
      <span className="visually-hidden">{label} </span>
      {children}
    </strong>
  );
}

/** The predicted rating, and how many ratings stand behind it. */
export function Prediction({ item, facts }: { item: Recommendation; facts: ModelFacts }): ReactNode {
  const showRaw = useForYou((state) => state.showRaw);
  return (
    <>
      {item.stars !== null && <StarFigure label="Predicted rating">{item.stars.toFixed(1)}</StarFigure>}
      {showRaw && (
        <span>{item.raw === null ? `score ${formatNumber(item.score, 3)}` : `raw ${item.raw.toFixed(2)}`}</span>
      )}
      <span>{countOf(item.count, rowWord(facts))}</span>
    </>
  );
}
