import { expect, test } from 'vitest';
import { interimBoundaries } from '../../src/design/monitoring/monitor.ts';
import { sampleSize } from '../adaptive/support.ts';
import { refusalOf } from '../support/analysis.ts';
import { expectClose } from '../support/close.ts';
import { design } from '../support/design.ts';
import { expectNear, simulate } from '../support/simulation.ts';

const bounds = { looks: 3, power: 0.8, sides: 2, futility: { family: 'kim-demets', rho: 2 } };

test('the fixed size of a comparison of means gives the sequential design of those means', () => {
  const means = design({
    ...bounds,
    endpoint: { type: 'normal', difference: -0.4, sd: 1.3, allocationRatio: 2 },
  });
  const endpoint = {
    type: 'canonical',
    theta: -0.4,
    fixedSampleSize: means.sampleSize?.fixed,
    allocationRatio: 2,
  };
  const made = design({ ...bounds, endpoint });
  expectClose(Object.values(made.sampleSize), Object.values(means.sampleSize), 1e-8);
  expect(made.rounded?.looks).toEqual(means.rounded?.looks);
  const sent = { looks: [{ sampleSize: { control: 50, treatment: 60 } }], final: false };
  const [ours, theirs] = [made, means].map((one) => interimBoundaries(one, sent).looks[0].efficacy?.effect);
  expectClose(ours, theirs, 1e-9);
  expect(design(JSON.parse(JSON.stringify(made.spec))).spec).toEqual(made.spec);

  const simulated = simulate({ design: { ...bounds, endpoint }, replicates: 20_000 });
  expectNear(simulated.reject, made.rounded?.power);
  expectNear(simulated.sampleSize, made.sampleSize?.expectedAlternative, 1);
});

test('it is refused where no power goes with it, and an allocation is refused without subjects', () => {
  const endpoint = { type: 'canonical', fixedSampleSize: 100 };
  const request = { combination: { method: 'fisher' }, stages: [{ p: 0.1 }], targetPower: 0.8, endpoint };
  expect(refusalOf(() => sampleSize(request)).pointer).toBe('/endpoint/fixedSampleSize');
  const fault = refusalOf(() => design({ looks: 2, endpoint: { type: 'canonical', allocationRatio: 2 } }));
  expect(fault.pointer).toBe('/endpoint/allocationRatio');
});
