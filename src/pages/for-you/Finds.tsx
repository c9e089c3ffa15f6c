import { type ReactNode, useMemo } from 'react';
import { countOf } from '../../core/format.ts';
import type { Answer } from '../../core/recommend/answers.ts';
import type { Advice, ScoredItem } from '../../core/recommend/recommender.ts';
import { shortTitle } from '../../core/recommend/titles.ts';
import { useForYou } from '../../state/recommend/for-you.ts';
import { useRecommender } from '../../state/recommend/recommender.ts';
import { Card } from '../../ui/Layout.tsx';
import { BecauseNote } from './AdviceList.tsx';
import { artworkOf } from './artwork.tsx';
import type { InUse } from './ModelGate.tsx';
import { rowWord } from './words.ts';

const SHOWN = 3;
/** With the slider this far towards obscure, the items that hold 30% of all ratings are left out. */
const OBSCURITY = 0.4;

interface FindsProps extends InUse {
  list: Advice;
  /** Those that `list` was made from, so that the main list never waits for this one. */
  answers: Answer[];
  onOpen(item: ScoredItem): void;
}

/** The top of a list is well known by nature. These are the best of the rest. */
export function Finds({ model, facts, list, answers, onOpen }: FindsProps): ReactNode {
  const chosen = useForYou((state) => state.options);
  const options = useMemo(() => ({ ...chosen, top: 4 * SHOWN, obscurity: OBSCURITY }), [chosen]);
  const { reply } = useRecommender('advise', { model: model.ref, answers, options });
  const listed = new Set(list.items.map(({ key }) => key));
  const finds = reply?.list.items.filter(({ key, because }) => because?.liked && !listed.has(key)).slice(0, SHOWN);
  if (!finds?.length) return null;
  return (
    <Card
      title="Less well known"
      description={`The best for you once the most popular ${facts.itemKind}s are set aside.`}
    >
      <ul className="finds" aria-label="Less well known">
        {finds.map((item) => {
          const { Icon, style } = artworkOf(item, facts.itemKind);
          return (
            <li key={item.key}>
              <div className="artwork poster" style={style}>
                <Icon aria-hidden />
                <p>{[item.year, countOf(item.count, rowWord(facts))].filter(Boolean).join(' · ')}</p>
                <button type="button" className="item-title" onClick={() => onOpen(item)}>
                  {shortTitle(item.title, facts.itemKind)}
                </button>
              </div>
              <p className="item-note">{item.because && <BecauseNote because={item.because} facts={facts} />}</p>
            </li>
          );
        })}
      </ul>
    </Card>
  );
}
