import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { designAddress } from '../addresses.ts';
import type { Labels, Trial } from '../api/answers.ts';
import { json } from '../api/client.ts';
import { useContract } from '../api/contract.ts';
import { useAnswer } from '../api/use-answer.ts';
import { day, sizeText } from '../figures.ts';
import { choiceLabel } from '../form/words.ts';
import { Choices } from '../parts/choices.tsx';
import { Heading } from '../parts/heading.tsx';
import { Failure, Waiting } from '../parts/messages.tsx';
import { type Tile, Tiles } from '../parts/tables.tsx';
import { EnterLook } from '../trial/enter-look.tsx';
import { Forecast } from '../trial/forecast.tsx';
import { Paper } from '../trial/paper.tsx';
import { Record } from '../trial/record.tsx';

const TABS = { record: 'Record', forecast: 'Forecast', paper: 'Committee’s paper' };

function tilesOf({ status, createdAt, looks, next }: Trial): Tile[] {
  const latest = looks.at(-1);
  const tiles = [
    { label: 'Status', value: choiceLabel(status), detail: `recorded since ${day(createdAt)}` },
    {
      label: 'Looks entered',
      value: String(looks.length),
      detail: latest?.date && `the latest on ${day(latest.date)}`,
    },
  ];
  if (!next) return tiles;
  const which = next.final ? `look ${next.look}, planned as the last` : `look ${next.look}`;
  const planned = next.hypotheses?.map((one) => ({
    label: `Next look of ${one.name}`,
    value: sizeText(one),
    detail: which,
  }));
  return [...tiles, ...(planned ?? [{ label: 'Next look', value: sizeText(next), detail: which }])];
}

export function TrialPage({ id }: { id: string }): VNode {
  const { route } = useContract();
  const [tab, setTab] = useState<keyof typeof TABS>('record');
  const [entering, setEntering] = useState(false);
  const [entries, setEntries] = useState(0);
  const { value, problem } = useAnswer(entries, async (signal) => {
    const trial = await json<Trial>(`/trials/${id}`, { signal });
    return { trial, labels: await json<Labels>(`/designs/${trial.design}/labels`, { signal }) };
  });
  if (!value) return <Waiting problem={problem} />;
  const { trial, labels } = value;
  const [forecast, paper] = ['forecast', 'analyses'].map((verb) => route('post', `/trials/{id}/${verb}`));
  const entered = (): void => {
    setEntering(false);
    setEntries(entries + 1);
    setTab('record');
  };
  const design = <a href={designAddress({ id: trial.design })}>{labels.name ?? trial.design.slice(0, 8)}</a>;
  return (
    <div class="page">
      <Heading title={trial.name} about={<>Run by the design {design}</>}>
        {trial.next && (
          <button type="button" onClick={() => setEntering(true)}>
            Enter look {trial.next.look}
          </button>
        )}
      </Heading>
      <Failure problem={problem} />
      <Tiles tiles={tilesOf(trial)} />
      <Choices label="View" look="tabs" options={TABS} value={tab} onChange={setTab} />
      {tab === 'record' && <Record trial={trial} />}
      {tab === 'forecast' && forecast && <Forecast trial={trial} route={forecast} />}
      {tab === 'paper' && paper && <Paper trial={trial} route={paper} />}
      {entering && trial.next && (
        <EnterLook trial={trial} next={trial.next} onEntered={entered} onClose={() => setEntering(false)} />
      )}
    </div>
  );
}
