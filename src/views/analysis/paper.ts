// An analysis as the committee's paper: named, and in the version for a closed or an open session.
import type { PaperOptions } from '../../../schemas/views/paper.ts';
import { invalid, noAnswer } from '../../refusal.ts';
import { type Fact, fact, factBlocks } from '../document.ts';
import { codedVersion, openVersion } from './masked.ts';
import { methodPhrase } from './row-facts.ts';
import type { AnalysisView } from './view.ts';

function versionOf(view: AnalysisView, { paper = 'closed', armA }: PaperOptions): AnalysisView {
  if (paper === 'coded' && armA) return codedVersion(view, armA);
  if (paper === 'coded') {
    throw invalid(
      '/armA',
      'armA is missing. Set it to control or treatment, chosen at random once for the trial: a default would tell every reader the code.',
    );
  }
  if (armA) throw invalid('/armA', 'armA goes with paper=coded. Add that, or leave armA out.');
  return paper === 'open' ? openVersion(view) : view;
}

/** `recorded` is the name in the trial's record, if there is one. */
export function paperOf(view: AnalysisView, options: PaperOptions = {}, recorded?: string): AnalysisView {
  const { data, looks = [] } = view.observed ?? {};
  const outcome = data?.columns.find(({ role }) => role === 'response');
  const trial = options.trialName ?? recorded ?? data?.study;
  const shown = versionOf(view, options);
  const facts: Fact[] = [
    ...fact('Endpoint', options.endpointName ?? data?.parameter ?? outcome?.label ?? outcome?.name),
    ...fact('Control arm', shown.marking ? undefined : data?.control),
    ...fact('Treatment arm', shown.marking || view.design.display.arms ? undefined : data?.treatment),
    ...fact('Data cutoff', looks.at(-1)?.cutoff),
    ...fact('Analysis', shown.marking === 'open' ? undefined : data, methodPhrase),
  ];
  return {
    ...shown,
    title: trial ? `${trial}: ${shown.title}` : shown.title,
    sections: { ...shown.sections, summary: [...factBlocks(facts), ...shown.sections.summary] },
  };
}

/** For a kind with views of its own, whose paper has the closed version alone: the design under the name asked for. */
export function namedAs(design: { kind: string }, { trialName, ...options }: PaperOptions = {}): object {
  const [other] = Object.entries(options).filter(([, value]) => value !== 'closed');
  if (!other) return trialName ? { ...design, trial: { name: trialName } } : design;
  throw noAnswer(
    `/${other[0]}`,
    `${other[0]} does not apply to a ${design.kind} design, whose paper has the closed version alone. Leave it out.`,
  );
}
