import { EyeOff, Map as MapIcon, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { countOf, formatCount, formatNumber } from '../../core/format.ts';
import type { ModelRef } from '../../core/models/model.ts';
import { answerOf, convertValue, type Verdict } from '../../core/recommend/answers.ts';
import type { ModelFacts } from '../../core/recommend/facts.ts';
import type { Reasons } from '../../core/recommend/reasons.ts';
import { shortTitle } from '../../core/recommend/titles.ts';
import { hrefOf } from '../../state/app/route.ts';
import { useForYou } from '../../state/recommend/for-you.ts';
import { forgetAnswers, giveAnswers, useMyRatings } from '../../state/recommend/my-ratings.ts';
import { useRecommender } from '../../state/recommend/recommender.ts';
import { announce } from '../../ui/announce.ts';
import { Button, LinkButton } from '../../ui/Button.tsx';
import { Dialog } from '../../ui/Dialog.tsx';
import { Stats } from '../../ui/Layout.tsx';
import { LookUp } from './film-links.tsx';
import { Waiting } from './ModelGate.tsx';
import { RatingInput } from './RatingInput.tsx';
import { SaveButton } from './Watchlist.tsx';
import { answerWord, saidText, verdictText } from './words.ts';

/** An item as one model sees it. */
export interface Subject {
  model: ModelRef;
  facts: ModelFacts;
  id: string;
  title: string;
  /** My index, in a model that was retrained with me. */
  user?: number;
}

/** One item: my predicted rating, the reasons, and a way to rate it. */
export function ItemDialog({ subject, onClose }: { subject: Subject; onClose(): void }): ReactNode {
  const { model, facts, id, title, user } = subject;
  const { scale, itemKind } = facts;
  const answers = useMyRatings((state) => state.answers);
  const stars = useForYou(({ options }) => options.stars);
  const asked = useRecommender('detail', { model, answers, id, user, stars });
  if (!asked.reply) {
    return (
      <Dialog title={title} onClose={onClose}>
        <Waiting asked={asked} label="Working it out" />
      </Dialog>
    );
  }

  const { item, reasons, uncertainty } = asked.reply;
  const mine = answers.find(({ key }) => key === item.key);
  const say = (verdict: Verdict | null): void => {
    if (verdict) giveAnswers([answerOf(item, verdict)]);
    else if (mine) forgetAnswers([mine]);
    announce(`${title}: ${verdict ? verdictText(verdict, itemKind) : 'answer removed'}.`);
    onClose();
  };
  const spread = uncertainty === null ? '' : ` ± ${uncertainty.toFixed(2)}`;
  const predicted = item.stars !== null &&
    scale && {
      label: 'Predicted for you',
      value: `${item.stars.toFixed(1)} / ${formatNumber(scale.max)}`,
      note: `raw value ${item.raw?.toFixed(2)}${spread}`,
    };
  const details = [item.year, ...item.genres].filter(Boolean).join(' · ');
  const support = { label: scale ? 'Ratings behind it' : 'Users who have it', value: formatCount(item.count) };

  return (
    <Dialog title={title} onClose={onClose}>
      {details && <p className="muted small item-dialog-details">{details}</p>}
      <Stats items={predicted ? [predicted, support] : [support]} />
      <div className="stack tight">
        <h3>{mine && mine.kind !== 'saved' ? saidText(mine, itemKind) : 'Know it? Rate it'}</h3>
        <RatingInput
          title={title}
          scale={scale}
          itemKind={itemKind}
          value={mine?.kind === 'rated' ? convertValue(mine.value, mine.scale, scale) : undefined}
          onRate={(value) => say({ kind: 'rated', value, scale })}
        />
      </div>
      <div className="item-dialog-actions">
        <SaveButton {...{ item, facts }} labelled />
        <LookUp {...{ item, facts }} />
        {mine && mine.kind !== 'saved' ? (
          <Button icon={Trash2} onClick={() => say(null)}>
            Remove answer
          </Button>
        ) : (
          <Button icon={EyeOff} onClick={() => say({ kind: 'dismissed' })}>
            Hide it
          </Button>
        )}
        {facts.hasFactors && (
          <LinkButton icon={MapIcon} href={hrefOf('explore', { query: String(new URLSearchParams({ item: id })) })}>
            Similar {itemKind}s
          </LinkButton>
        )}
      </div>
      {reasons ? (
        <Why reasons={reasons} score={item.score} facts={facts} />
      ) : (
        <p className="muted small">Rate anything, and this will say how well the {itemKind} suits you, and why.</p>
      )}
    </Dialog>
  );
}

const DIGITS = 3;

function Why({
  reasons: { base, terms, rest },
  score,
  facts,
}: {
  reasons: Reasons;
  score: number;
  facts: ModelFacts;
}): ReactNode {
  const rounded = (amount: number): number => Number(amount.toFixed(DIGITS));
  const said = (value: number): string => verdictText({ kind: 'rated', value, scale: facts.scale }, facts.itemKind);
  const own = [
    ...terms.map(({ item, title, value, amount }) => ({
      key: item,
      label: shortTitle(title, facts.itemKind),
      note: said(value),
      amount,
    })),
    ...(rest.count > 0
      ? [{ key: -1, label: countOf(rest.count, `other ${answerWord(facts)}`), note: '', amount: rest.amount }]
      : []),
  ];
  // The rounding of the terms, at most a few thousandths, goes to the base, so that the column adds up as printed.
  const shownBase =
    Math.abs(base) < 1e-6 ? base : own.reduce((left, { amount }) => left - rounded(amount), rounded(score));
  const rows = [...own, { key: -2, label: 'Its appeal to anyone', note: '', amount: shownBase }];
  const largest = Math.max(...rows.map(({ amount }) => Math.abs(amount))) || 1;
  return (
    <table className="table reasons">
      <caption>Why: the score that orders your list</caption>
      <tbody>
        {rows.map(({ key, label, note, amount }) => (
          <tr key={key}>
            <th scope="row">
              {label} <span className="muted">{note}</span>
            </th>
            <td aria-hidden>
              <span
                className="reason-bar"
                data-negative={amount < 0 || undefined}
                style={{ width: `${(100 * Math.abs(amount)) / largest}%` }}
              />
            </td>
            <td className="numeric">{`${rounded(amount) < 0 ? '−' : '+'}${Math.abs(amount).toFixed(DIGITS)}`}</td>
          </tr>
        ))}
      </tbody>
      <tfoot>
        <tr>
          <th scope="row" colSpan={2}>
            Score
          </th>
          <td className="numeric">{score.toFixed(DIGITS).replace('-', '−')}</td>
        </tr>
      </tfoot>
    </table>
  );
}
