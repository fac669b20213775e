// Time to an event, in words.
import type { SurvivalEndpoint, SurvivalMethod } from '../../../schemas/design/endpoints.ts';
import type { SurvivalTest } from '../../../schemas/design/survival-fields.ts';
import { constantRatio } from '../../endpoints/survival/effects.ts';
import { normaliseSurvival } from '../../endpoints/survival/normalise.ts';
import { curveTestOf } from '../../endpoints/survival/weights.ts';
import { type Fact, fact } from '../document.ts';
import { significant, timeSpan } from '../figures.ts';
import type { Reference } from '../prose/references.ts';
import { listed } from '../words.ts';
import { allocationWords, DIFFERENCE, type EndpointWords, RATIO } from './entry.ts';
import { controlWords, dropoutWords, ratioWords, stratumWords } from './survival-assumptions.ts';

const EVENT_FORMULAS: Record<SurvivalMethod, [name: string, ...Reference[]]> = {
  schoenfeld: ['Schoenfeld', 'schoenfeld'],
  freedman: ['Freedman', 'freedman'],
  'hsieh-freedman': ['Hsieh and Freedman', 'freedman', 'hsieh'],
  'lachin-foulkes': ['Lachin and Foulkes', 'lachinFoulkes'],
  score: ['the mean and variance of the test statistic', 'schoenfeld'],
};

const exponents = ({ rho, gamma }: { rho: number; gamma: number }): string =>
  `FH(${significant(rho)}, ${significant(gamma)})`;

const ONE_SAMPLE: [name: string, Reference] = ['one-sample log-rank test', 'breslow'];

/** After "a" or "a stratified". */
function testWords(test: SurvivalTest = { name: 'log-rank' }, unit?: string): [name: string, ...Reference[]] {
  switch (test.name) {
    case 'log-rank':
      return ['log-rank test'];
    case 'fleming-harrington':
      return [`log-rank test with the Fleming-Harrington weights ${exponents(test)}`, 'flemingHarrington'];
    case 'magirr-burman':
      return [
        `modestly weighted log-rank test whose weights stop rising at ${timeSpan(test.delay, unit)}`,
        'magirrBurman',
      ];
    case 'max-combo': {
      const weights = test.weights.map(
        (one) => `${exponents(one)}${one.finalOnly ? ' at the final analysis only' : ''}`,
      );
      return [
        `MaxCombo test that takes the largest z of the Fleming-Harrington tests ${listed(weights)}`,
        'flemingHarrington',
      ];
    }
    case 'rmst':
      return [
        `comparison of the restricted mean survival times up to ${timeSpan(test.time, unit)}`,
        'roystonParmar',
      ];
    case 'milestone':
      return [
        `comparison of the Kaplan-Meier estimates at ${timeSpan(test.time, unit)}, with Greenwood’s variance`,
      ];
  }
}

export function survivalWords(given: SurvivalEndpoint, unit?: string): EndpointWords {
  const spec = normaliseSurvival(given);
  const [formula, ...cited] = EVENT_FORMULAS[spec.method ?? 'score'];
  const [test, ...ofTest] = spec.arms === 1 ? ONE_SAMPLE : testWords(spec.test, unit);
  const control = controlWords(spec, unit);
  const dropout = dropoutWords(spec, unit);
  const allocated = allocationWords(spec.allocationRatio, spec.arms);
  const proportional = constantRatio(spec) !== undefined;
  // Elsewhere the hazard ratio is named as the design effect.
  const ratios = proportional && !curveTestOf(spec.test) ? undefined : ratioWords(spec, unit);
  const strata = (spec.strata ?? []).map(
    (stratum, s): Fact => [`Stratum ${stratum.name ?? s + 1}`, stratumWords(stratum, unit)],
  );
  const followed = spec.maxFollowUp && timeSpan(spec.maxFollowUp, unit);
  return {
    contrast: curveTestOf(spec.test) ? DIFFERENCE : spec.arms === 1 ? 'treatment over the reference' : RATIO,
    test: `a ${spec.strata ? 'stratified ' : ''}${test}`,
    assuming: [
      ...(proportional ? ['proportional hazards'] : []),
      ...(ratios ? [ratios] : []),
      ...(control ? [`${control} ${spec.arms === 1 ? 'as a fixed reference' : 'on control'}`] : []),
      ...(dropout ? [`a dropout hazard of ${dropout}`] : []),
      ...strata.map(([name, words]) => `s${name.slice(1)} (${words})`),
      ...(followed ? [`follow-up of each subject for at most ${followed}`] : []),
      ...allocated.assuming,
    ],
    facts: [
      ['Formula for events', formula],
      ...fact(spec.arms === 1 ? 'Reference' : 'On control', control),
      ...fact('On treatment', ratios),
      ...fact('Dropout hazard', spec.accrual && (dropout ?? 'none')),
      ...strata,
      ...allocated.facts,
      ...fact('Follow-up after accrual', spec.followUp, (time) => timeSpan(time, unit)),
      ...fact('Longest follow-up of a subject', followed || undefined),
      ...fact('End of the study', spec.studyDuration, (time) => timeSpan(time, unit)),
    ],
    references: [...cited, ...ofTest],
  };
}
