// Away from the design's own assumptions: other effects, other timing, and inputs that are likely slips.
import { expect, test } from 'vitest';
import { interimBoundaries } from '../../../src/design/monitoring/monitor.ts';
import { operatingCharacteristics } from '../../../src/design/planning/characteristics.ts';
import { codes, column, expectClose } from '../../support/close.ts';
import { design } from '../../support/design.ts';
import { normalTail } from '../../support/slow-integrator.ts';

const twoSided = { looks: 1, sides: 2, alpha: 0.05 };

test('a two-sided score test rejects for harm as the closed form says', () => {
  const endpoint = { type: 'binary', controlRate: 0.15, treatmentRate: 0.25, allocationRatio: 3 };
  const made = design({ ...twoSided, maxSampleSize: 800, endpoint });
  const pooled = (200 * 0.15 + 600 * 0.08) / 800;
  const nullSd = Math.sqrt(pooled * (1 - pooled) * (1 / 200 + 1 / 600));
  const trueSd = Math.sqrt((0.15 * 0.85) / 200 + (0.08 * 0.92) / 600);
  const [{ reject, power }] = operatingCharacteristics(made, { effects: [-0.07] }).scenarios;
  expectClose(reject - power, normalTail((1.959963984540054 * nullSd - 0.07) / trueSd), 1e-9);
});

test('a two-sided t test rejects as often for harm as for benefit', () => {
  const made = design({ ...twoSided, endpoint: { type: 'normal', difference: 2, sd: 1, test: 't' } });
  const [harm] = operatingCharacteristics(made, { effects: [-2] }).scenarios;
  expectClose(harm.reject - harm.power, 0.9, 1e-9);
});

test('off plan, a threshold on conditional power is the closed form at the last bound as it then stands', () => {
  const made = design({ looks: 2, futility: { family: 'fixed', values: [0.5], scale: 'conditional-power' } });
  const answer = interimBoundaries(made, { looks: [{ fraction: 0.8 }, { fraction: 1 }], final: true });
  // Even odds: the score is expected to end on the bound.
  const threshold = (column(answer, 'efficacy')[1] - 0.2 * made.drift) / Math.sqrt(0.8);
  expectClose(column(answer, 'futility')[0], threshold, 1e-8);
  expectClose(column(answer, 'futility', 'conditionalPower')[0], 0.5, 1e-8);
});

const oneSeason = {
  type: 'survival',
  hazardRatio: 0.7,
  controlHazards: [
    { from: 0, rate: 0.002 },
    { from: 12, rate: 0 },
  ],
  accrual: [{ duration: 12, rate: 1 }],
  followUp: 12,
};

test('with a fixed follow-up the rounded arms are the fewest that give the rounded events', () => {
  const { control, events, time } = design({ looks: 2, endpoint: oneSeason }).rounded.looks[1];
  const eventsForEachPair = 2 - Math.exp(-0.024) - Math.exp(-0.024 * 0.7);
  expect(control).toBe(Math.ceil(events / eventsForEachPair));
  expectClose(time, 24, 0.5);
});

test.each([
  [oneSeason, 0.5, 'events-unattainable'],
  [{ type: 'binary', controlRate: 0.3, treatmentRate: 0.1, scale: 'odds-ratio' }, 0.001, 'small-sample'],
])('operating characteristics name an effect at which they fail (%#)', (endpoint, effect, code) => {
  const made = design({ looks: 2, endpoint });
  expect(operatingCharacteristics(made, { effects: [1] }).warnings).toEqual([]);
  expect(operatingCharacteristics(made, { effects: [1, effect] }).warnings).toEqual([
    { code, message: expect.stringContaining(`effect of ${effect},`) },
  ]);
});

const survival = { ...oneSeason, controlHazards: undefined, controlMedian: 12 };

test.each([
  [{ power: 0.1 }, ['low-power']],
  [{ futility: { family: 'lan-demets-obrien-fleming', under: 'null' } }, ['large-inflation']],
  [{ efficacy: { family: 'pocock' }, futility: { family: 'pampallona-tsiatis', delta: 0.5 } }, []],
  [{ endpoint: { ...survival, dropoutHazard: 0.1 } }, ['heavy-dropout']],
  [{ endpoint: { ...survival, dropoutHazard: 0.01 } }, []],
])('%j warns of %j', (request, wanted) => {
  expect(codes(design({ looks: 4, ...request }))).toEqual(wanted);
});

test('a fraction sent as a count of events is warned of', () => {
  const made = design({ looks: 3, efficacy: { family: 'pocock' }, endpoint: survival });
  expect(codes(interimBoundaries(made, { looks: [{ events: 0.5 }], final: false }))).toEqual([
    'small-sample',
  ]);
  expect(codes(interimBoundaries(made, { looks: [{ events: 10 }], final: false }))).toEqual([]);
});
