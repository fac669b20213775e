import type { VNode } from 'preact';
import { designAddress, lastDraft } from '../addresses.ts';
import type { ListedDesign } from '../api/answers.ts';
import { json } from '../api/client.ts';
import { useContract } from '../api/contract.ts';
import { useAnswer } from '../api/use-answer.ts';
import { STARTERS, type Starter } from '../design/starters.ts';
import { choiceLabel } from '../form/words.ts';
import { Heading } from '../parts/heading.tsx';
import { Failure } from '../parts/messages.tsx';
import { DesignList } from './saved.tsx';

function StarterLink({ kind, name, about, design }: Starter & { kind: string }): VNode {
  return (
    <li>
      <a class="starter" href={designAddress({ kind, design }, { from: `“${name}”` })}>
        <b>{name}</b>
        <span>{about}</span>
      </a>
    </li>
  );
}

export function StartPage(): VNode {
  const [ordinary, ...others] = useContract().kinds;
  const recent = useAnswer('', (signal) =>
    json<{ designs: ListedDesign[] }>('/designs', { query: { labelled: true, limit: 5 }, signal }),
  );
  return (
    <div class="page">
      <Heading
        title="Design a trial"
        about="Choose an endpoint and an example. You can then change every assumption."
      >
        {lastDraft.address && <a href={lastDraft.address}>Continue your draft</a>}
      </Heading>
      <div class="endpoints">
        {STARTERS.map(({ endpoint, starters }) => (
          <section class="card" key={endpoint}>
            <h2>{endpoint}</h2>
            <ul>
              {starters.map((starter) => (
                <StarterLink key={starter.name} kind={ordinary.name} {...starter} />
              ))}
            </ul>
          </section>
        ))}
      </div>
      <section class="card kinds">
        <h2>Other kinds of design</h2>
        <ul>
          {others.map(({ name, summary, examples }) => (
            <StarterLink
              key={name}
              kind={name}
              name={choiceLabel(name)}
              about={`${summary}.`}
              design={examples[0] ?? {}}
            />
          ))}
        </ul>
      </section>
      <Failure problem={recent.problem} />
      {!!recent.value?.designs.length && (
        <section class="card">
          <h2>Latest saved designs</h2>
          <DesignList designs={recent.value.designs} />
        </section>
      )}
    </div>
  );
}
