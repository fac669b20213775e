// Counts, in words.
import type { CountEndpoint } from '../../../schemas/design/endpoints.ts';
import { fact } from '../document.ts';
import { hazard, perTime, significant, timeSpan } from '../figures.ts';
import { allocationWords, type EndpointWords, RATIO } from './entry.ts';

export function countWords(spec: CountEndpoint, unit?: string): EndpointWords {
  const { arms, exposure, accrual, followUp } = spec;
  const rate = `${significant(spec.controlRate)} events ${perTime(unit)}`;
  const dispersion = significant(spec.dispersion);
  const dropout = spec.dropoutHazard > 0 ? hazard(spec.dropoutHazard, unit) : undefined;
  const cutShort =
    accrual && (followUp ?? 0) < (exposure ?? 0) ? ', or to the end of the study if that is sooner' : '';
  const followed =
    exposure === undefined ? 'to the end of the study' : `for ${timeSpan(exposure, unit)}${cutShort}`;
  const allocated = allocationWords(spec.allocationRatio, arms);
  return {
    contrast: arms === 2 ? RATIO : 'treatment over the reference',
    test: `a Wald test of ${arms === 2 ? 'two negative binomial rates' : 'one negative binomial rate'}`,
    assuming: [
      arms === 2 ? `${rate} on control` : `a fixed reference of ${rate}`,
      `a dispersion of ${dispersion}`,
      `follow-up of each subject ${followed}`,
      ...(dropout ? [`a dropout hazard of ${dropout}`] : []),
      ...allocated.assuming,
    ],
    facts: [
      [arms === 2 ? 'On control' : 'Reference', rate],
      ['Dispersion', `${dispersion} (variance μ + φμ²)`],
      ['Subjects are followed', followed],
      ['Dropout hazard', dropout ?? 'none'],
      ...allocated.facts,
      ...fact('Follow-up after accrual', followUp, (time) => timeSpan(time, unit)),
    ],
    references: ['muetze'],
  };
}
