// Reports of designs for rates and for several arms.
import { expect, test } from 'vitest';
import { useService } from '../support/service.ts';
import { shown } from './examples.ts';

const service = useService();
const reportOf = async (path: string, body: object) => {
  const design = await service.ok(path, body);
  return { design, page: await shown(service, `/designs/${design.id}/report`) };
};

test('a report has the exact figures of the operating characteristics', async () => {
  const endpoint = { type: 'binary', controlRate: 0.15, treatmentRate: 0.05, allocationRatio: 2 };
  const { design, page } = await reportOf('/designs', { looks: 2, endpoint });
  const { scenarios } = await service.ok(`/designs/${design.id}/operating-characteristics`, {
    method: 'exact',
    effects: [0, -0.1],
  });
  for (const { reject } of scenarios) expect(page).toContain(reject.toFixed(4));
});

test('a bound that no rate reaches leaves a gap in tables and plots', async () => {
  const endpoint = { type: 'binary', controlRate: 0.8, treatmentRate: 0.95 };
  const { design, page } = await reportOf('/designs', { looks: [0.2, 0.6, 1], sides: 2, endpoint });
  expect(design.looks[0].efficacy.effect).toBeNull();
  expect(page).not.toMatch(/NaN|Infinity/);
});

test('the text and the plot of a multi-arm report have one expected size under the null', async () => {
  const endpoint = { type: 'normal', difference: 0.4, sd: 1 };
  const futility = { family: 'fixed', values: [0] };
  const { design, page } = await reportOf('/designs/multi-arm', {
    treatments: 3,
    looks: 2,
    otherEffect: 0.15,
    futility,
    endpoint,
  });
  const size = design.sampleSize.expectedNull.toFixed(1);
  expect(page).toContain(`${size} when no treatment works`);
  expect(page).toContain(`H₀: ${size}`);
});
