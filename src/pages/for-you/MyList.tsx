import { Download } from 'lucide-react';
import { type CSSProperties, type ReactNode, useRef, useState } from 'react';
import { countOf, formatNumber, formatScore } from '../../core/format.ts';
import type { ModelFacts } from '../../core/recommend/facts.ts';
import type { Asking, ScoredItem } from '../../core/recommend/recommender.ts';
import { LISTS_HEADER, listsAsCsv } from '../../core/recommend/users.ts';
import { useBlendTask } from '../../state/recommend/blend.ts';
import { useForYou } from '../../state/recommend/for-you.ts';
import { useMyRatings } from '../../state/recommend/my-ratings.ts';
import { type Reply, useRecommender } from '../../state/recommend/recommender.ts';
import { IconButton } from '../../ui/Button.tsx';
import { download } from '../../ui/download.ts';
import { Segmented } from '../../ui/Field.tsx';
import { Card, FoldedCard } from '../../ui/Layout.tsx';
import { ProgressBar } from '../../ui/ProgressBar.tsx';
import { AdviceList } from './AdviceList.tsx';
import { BesideList, CompareControls } from './Comparison.tsx';
import { Finds } from './Finds.tsx';
import { ItemDialog, type Subject } from './ItemDialog.tsx';
import { ItemRow, Prediction } from './ItemRow.tsx';
import { ItemSearch } from './ItemSearch.tsx';
import { ListControls } from './ListControls.tsx';
import { type InUse, Waiting } from './ModelGate.tsx';
import { MyAnswers } from './MyAnswers.tsx';
import { QuestionCard } from './QuestionCard.tsx';
import { UndoBar } from './UndoBar.tsx';
import { Watchlist } from './Watchlist.tsx';
import { answerWord } from './words.ts';

const ENOUGH = 10;

export function MyList(inUse: InUse): ReactNode {
  const { model, facts } = inUse;
  const { options, asking, beside: chosenBeside } = useForYou();
  const given = useMyRatings((state) => state.answers);
  const asked = useRecommender('advise', { model: model.ref, answers: given, options, asking });
  const [subject, setSubject] = useState<Subject | null>(null);
  const question = useSteadyQuestion(asked.reply, asking);
  if (!asked.reply) {
    return (
      <Card>
        <Waiting asked={asked} label="Making your list" />
      </Card>
    );
  }

  const { list, answers, isStandIn } = asked.reply;
  const rated = answers.filter(({ kind }) => kind === 'rated').length;
  // A model that was retrained with me would go on citing ratings of which none is left.
  const beside = chosenBeside?.retrained && rated === 0 ? null : chosenBeside;
  const items = `${facts.itemKind}s`;
  const open = ({ id, title }: { id: string; title: string }): void =>
    setSubject({ model: model.ref, facts, id, title });
  const title = list.popular ? `Popular ${items}` : 'Your list';
  const saveList = (): void => download('my-list.csv', LISTS_HEADER + listsAsCsv([{ user: 'me', ...list }]));
  if (isStandIn) {
    return (
      <div className="my-list">
        <Card title={`Rate ${items}`} className="rating-panel" actions={<Tally rated={rated} />}>
          <QuestionCard question={question} facts={facts} />
        </Card>
        <ListOnItsWay />
      </div>
    );
  }
  return (
    <div className="my-list">
      <Card title={`Rate ${items}`} className="rating-panel" actions={<Tally rated={rated} />}>
        <QuestionCard question={question} facts={facts} />
        <ItemSearch {...inUse} label={`Search ${items} to rate or look up`} onChoose={open} />
        {!list.popular && list.items.length > 0 && (
          <ul className="item-list compact top-pick" aria-label="Top pick">
            <ItemRow
              item={list.items[0]}
              facts={facts}
              note="Your top pick so far"
              figure={<Prediction item={list.items[0]} facts={facts} />}
              onOpen={() => open(list.items[0])}
            />
          </ul>
        )}
      </Card>

      <div className="list-panel stack">
        <Card
          title={title}
          actions={
            !list.popular &&
            list.items.length > 0 && <IconButton label="Download my list" icon={Download} compact onClick={saveList} />
          }
          description={
            list.popular
              ? `The same for everyone, until your first ${answerWord(facts)}.`
              : `From your ${countOf(rated, answerWord(facts))}. Each says why.`
          }
        >
          <ListControls {...{ model, facts }} />
          <div className={beside ? 'two-lists' : undefined}>
            <div className="stack tight">
              {beside && (
                <div className="list-heading">
                  <div>
                    <h3>{model.label}</h3>
                    <p className="muted small">The model in use, with your ratings folded in.</p>
                  </div>
                </div>
              )}
              <AdviceList label={title} advice={list} facts={facts} onOpen={open} />
            </div>
            {beside && <BesideList key={beside.model.id} beside={beside} first={list} onOpen={setSubject} />}
          </div>
        </Card>
        {!list.popular && !beside && (options.obscurity ?? 0) === 0 && (
          <Finds {...inUse} list={list} answers={answers} onOpen={open} />
        )}
      </div>

      <div className="answers-panel stack">
        <Watchlist {...{ answers, facts }} onOpen={open} />
        <MyAnswers {...inUse} answers={answers} onOpen={open} />
        <FoldedCard title="How it works, and other methods">
          <CompareControls {...inUse} rated={rated} />
          <Segmented
            label="Which cards to ask"
            value={asking}
            options={[
              { value: 'adaptive', label: 'Adaptive' },
              { value: 'classic', label: 'Classic' },
            ]}
            help={
              asking === 'adaptive'
                ? 'Each card is one that you may know, and that says most about your taste.'
                : 'A random sample of the 50 most popular.'
            }
            onChange={(chosen) => useForYou.setState({ asking: chosen })}
          />
          <HowItChose facts={facts} />
        </FoldedCard>
      </div>
      <UndoBar facts={facts} />
      {subject && <ItemDialog subject={subject} onClose={() => setSubject(null)} />}
    </div>
  );
}

/** The card that is showing when the trained model arrives stays until it is answered. */
function useSteadyQuestion(reply: Reply<'advise'> | undefined, asking: Asking): ScoredItem | null {
  const early = useRef<{ question: ScoredItem | null; moment: string }>(null);
  const moment = `${asking} ${reply?.answers.length}`;
  if (reply?.isStandIn) early.current = { question: reply.question, moment };
  else if (early.current?.moment !== moment) early.current = null;
  return early.current?.question ?? reply?.question ?? null;
}

function ListOnItsWay(): ReactNode {
  const { progress, cancel } = useBlendTask();
  return (
    <Card
      title="The model is training"
      className="list-panel"
      description="You can start rating. Every answer counts once it is ready."
    >
      <ProgressBar progress={progress ?? { label: 'Opening the model' }} onCancel={progress ? cancel : undefined} />
    </Card>
  );
}

function Tally({ rated }: { rated: number }): ReactNode {
  return (
    <span className="tally small muted numeric">
      <span aria-hidden style={{ '--done': `${Math.min(1, rated / ENOUGH) * 100}%` } as CSSProperties} />
      {rated < ENOUGH ? `${rated} of ${ENOUGH}` : `${rated} rated`}
    </span>
  );
}

function HowItChose({ facts: { tuning } }: { facts: ModelFacts }): ReactNode {
  if (!tuning) return null;
  const { weights, newcomers, ndcg, popularNdcg } = tuning;
  return (
    <div className="stack tight">
      <h3>How the blend chose its settings</h3>
      <p className="small">
        {newcomers === 0
          ? 'There are too few users to try settings on, so it mixes your taste with popularity by a fixed rule.'
          : `It treated ${countOf(newcomers, 'user')} as newcomers. Under the best weights that it tried, their lists scored an nDCG@10 of ${formatScore(ndcg, 3)}, against ${formatScore(popularNdcg, 3)} for the most rated.`}
      </p>
      <p className="small muted">
        Weights: your own likes {formatNumber(weights.own)}, like-minded users {formatNumber(weights.kindred)}, shared
        themes {formatNumber(weights.themes)}, predicted rating {formatNumber(weights.stars)}, popularity{' '}
        {formatNumber(weights.popularity)}.
      </p>
    </div>
  );
}
