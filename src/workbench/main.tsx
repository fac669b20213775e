// The workbench: a client of the public API, and nothing more.

import { render, type VNode } from 'preact';
import { useEffect, useErrorBoundary, useState } from 'preact/hooks';
import { currentPlace } from './addresses.ts';
import { apiKey, problemOf, SERVICE } from './api/client.ts';
import { ContractContext, loadContract } from './api/contract.ts';
import { useAnswer } from './api/use-answer.ts';
import { ComparePage } from './pages/compare.tsx';
import { DraftPage, StoredDesignPage } from './pages/design.tsx';
import { ReportPage } from './pages/report.tsx';
import { SavedPage } from './pages/saved.tsx';
import { StartPage } from './pages/start.tsx';
import { TrialPage } from './pages/trial.tsx';
import { TrialsPage } from './pages/trials.tsx';
import { KeyDialog } from './parts/key-dialog.tsx';
import { Waiting } from './parts/messages.tsx';
import { usePins } from './pins.ts';

type Place = ReturnType<typeof currentPlace>;

function Page({ steps: [section, id, part], query }: Place): VNode {
  const [error] = useErrorBoundary();
  if (error) return <Waiting problem={problemOf(error)} />;
  if (section === undefined) return <StartPage />;
  if (section === 'draft') return <DraftPage query={query} />;
  if (section === 'compare') return <ComparePage query={query} />;
  if (section === 'designs' && id === undefined) return <SavedPage query={query} />;
  if (section === 'trials' && id === undefined) return <TrialsPage />;
  // An id goes into the address of a request, so it must not lead to another route.
  const plain = /^\w+$/.test(id);
  if (section === 'trials' && plain) return <TrialPage id={id} />;
  if (section === 'designs' && plain)
    return part === 'report' ? (
      <ReportPage id={id} query={query} />
    ) : (
      <StoredDesignPage id={id} query={query} />
    );
  return <Waiting problem={problemOf('The workbench has no page at this address.')} />;
}

function Header({ section = 'draft', hasKey }: { section?: string; hasKey: boolean }): VNode {
  const { length } = usePins();
  const link = (own: string, href: string, label: VNode | string): VNode => (
    <a href={href} aria-current={own === section ? 'page' : undefined}>
      {label}
    </a>
  );
  const forgetKey = (): void => {
    apiKey.forget();
    location.reload();
  };
  return (
    <header>
      <span class="brand">
        <img src={new URL('app/icon.svg', SERVICE).href} alt="" width={24} height={24} />
        trialbounds
      </span>
      <nav aria-label="Main">
        {link('draft', '#/', 'Design')}
        {link('designs', '#/designs', 'Saved')}
        {link('compare', '#/compare', <>Compare{length > 0 && <span class="count">{length}</span>}</>)}
        {link('trials', '#/trials', 'Trials')}
        <a class="far" href={new URL('manual/', SERVICE).href}>
          Manual
        </a>
        <a href={new URL('docs', SERVICE).href}>API reference</a>
        {hasKey && (
          <button type="button" onClick={forgetKey}>
            Forget the key
          </button>
        )}
      </nav>
    </header>
  );
}

function Workbench(): VNode {
  const [visit, setVisit] = useState({ number: 0, place: currentPlace() });
  const [hasKey, setHasKey] = useState(apiKey.get() !== null);
  const contract = useAnswer('', loadContract);
  useEffect(() => {
    // A page that rewrites its own address causes no such event, and so keeps its state.
    addEventListener('hashchange', () => {
      setVisit(({ number }) => ({ number: number + 1, place: currentPlace() }));
      scrollTo(0, 0);
    });
  }, []);
  return (
    <>
      <Header section={visit.place.steps[0]} hasKey={hasKey} />
      <main>
        {contract.value ? (
          <ContractContext.Provider value={contract.value}>
            <Page key={visit.number} {...visit.place} />
          </ContractContext.Provider>
        ) : (
          <Waiting problem={contract.problem} />
        )}
      </main>
      <KeyDialog onKey={() => setHasKey(true)} />
    </>
  );
}

render(<Workbench />, document.getElementById('workbench') ?? document.body);
