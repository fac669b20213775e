// A short-term endpoint with correlation τ (Hampson and Jennison 2013; Jennison 2022, 2.2). With n primary responses and
// m more short-term ones, the maximum likelihood estimate has the variance of n / (1 − τ² m / (n + m)) primary responses.
// Its z values keep the canonical distribution, so the design is an ordinary one with the looks moved up.
import type { ShortTerm, ShortTermRequest } from '../../../schemas/delayed/short-term.ts';
import { endpointOf } from '../../endpoints/index.ts';
import { invalid, under } from '../../refusal.ts';
import { normaliseDelayed } from '../spec.ts';
import { planDelayed } from './design.ts';

function checkRequest({ design, shortTerm }: ShortTermRequest): void {
  if (design.fixedPipeline)
    throw invalid(
      '/design/fixedPipeline',
      'fixedPipeline is true, but the information added would then change with the size. Give each pipeline in the units of observed.',
    );
  if (endpointOf(design.endpoint).unit === 'events')
    throw invalid(
      '/design/endpoint',
      'A short-term endpoint adds information about responses, and this endpoint counts events.',
    );
  const interims = design.looks.length - 1;
  if (shortTerm.length !== interims)
    throw invalid(
      '/shortTerm',
      `shortTerm has ${shortTerm.length} entries, but needs ${interims}: one for each interim look.`,
    );
  const k = shortTerm.findIndex((count, j) => count > (design.looks[j].pipeline ?? 0));
  if (k >= 0)
    throw invalid(
      `/shortTerm/${k}`,
      `shortTerm is ${shortTerm[k]} at look ${k + 1}, but the pipeline holds ${design.looks[k].pipeline}. Count only subjects without a primary response.`,
    );
}

export function withShortTerm(sent: ShortTermRequest): ShortTerm {
  const spec = under('/design', () => normaliseDelayed(sent.design));
  checkRequest(sent);
  const looks = sent.shortTerm.map((shortTerm, k) => {
    const { observed } = sent.design.looks[k];
    const informationRatio = 1 / (1 - (sent.correlation ** 2 * shortTerm) / (observed + shortTerm));
    return { look: k + 1, observed, shortTerm, equivalent: observed * informationRatio, informationRatio };
  });
  const request = {
    ...sent.design,
    looks: sent.design.looks.map(({ observed, pipeline = 0 }, k) => {
      const equivalent = looks[k]?.equivalent ?? observed;
      return { observed: equivalent, pipeline: Math.max(0, observed + pipeline - equivalent) };
    }),
  };
  const { power, information, sampleSize } = under('/design', () => planDelayed(spec));
  const design = under('/design', () => planDelayed(normaliseDelayed(request)));
  return { looks, request, design, without: { power, information, sampleSize }, warnings: design.warnings };
}
