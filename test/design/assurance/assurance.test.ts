import { expect, test } from 'vitest';
import { perform } from '../../../src/kinds/dispatch.ts';
import { refusalOf } from '../../support/analysis.ts';
import { codes, expectClose } from '../../support/close.ts';
import { design } from '../../support/design.ts';
import { normalTail } from '../../support/slow-integrator.ts';

const assurance = (made, request: object, kind = 'group-sequential') =>
  perform('assurance', { ...made, kind }, request);

const withFutility = {
  looks: [0.2, 0.45, 0.7, 1],
  futility: { family: 'hwang-shih-decani', gamma: -2 },
  endpoint: { theta: 0.25 },
};

test('normal and discrete priors agree with gsPOS of gsDesign 3.9', () => {
  const made = design(withFutility);
  expectClose(assurance(made, { prior: { mean: 0.2, sd: 0.1 } }).assurance, 0.649364618, 1e-6);
  const discrete = assurance(made, { prior: { effects: [0, 0.15, 0.25, 0.4], weights: [2, 3, 4, 1] } });
  expectClose([discrete.assurance, discrete.priorChanceOfBenefit], [0.612262432, 0.8], 1e-6);
});

test.each([1e-9, 0.01, 0.2, 3, 500])('one look has Φ((θ√I − z) / √(1 + σ²I)), with σ = %f', (sd) => {
  const made = design({ looks: 1, endpoint: { type: 'survival', hazardRatio: 0.7, nullEffect: 1.1 } });
  const { max } = made.information;
  const theta = Math.log(1.1 / 0.8);
  const answer = assurance(made, { prior: { mean: 0.8, sd } });
  const wanted = normalTail((1.959963984540054 - theta * Math.sqrt(max)) / Math.sqrt(1 + sd * sd * max));
  expectClose([answer.assurance, answer.priorChanceOfBenefit], [wanted, normalTail(-theta / sd)], 1e-8);
});

test('the size for an assurance solves that closed form, and its request has the assurance', () => {
  const prior = { mean: 0.4, sd: 0.2 };
  const one = design({ looks: 1, endpoint: { type: 'normal', difference: 0.5, sd: 1 } });
  const information = assurance(one, { prior, target: 0.85 }).required.sampleSize / 4;
  const shortfall = (1.959963984540054 - 0.4 * Math.sqrt(information)) / Math.sqrt(1 + 0.04 * information);
  expectClose(normalTail(shortfall), 0.85, 1e-7);

  for (const target of [0.4, 0.9]) {
    const { request } = assurance(design(withFutility), { prior: { mean: 0.2, sd: 0.1 }, target }).required;
    expectClose(assurance(design(request), { prior: { mean: 0.2, sd: 0.1 } }).assurance, target, 1e-6);
  }
});

test('a prior on impossible rates is cut, with a warning', () => {
  const made = design({ looks: 2, endpoint: { type: 'binary', controlRate: 0.15, treatmentRate: 0.08 } });
  const answer = assurance(made, { prior: { mean: -0.07, sd: 0.05 } });
  expect(codes(answer)).toEqual(['prior-truncated']);
  const kept = normalTail(-1.6);
  expectClose(answer.priorChanceOfBenefit, (kept - normalTail(1.4)) / kept, 1e-9);
});

test.each([
  [{ prior: { mean: 0.2, sd: 0.2 }, target: 0.85 }, '/target', /0\.841345/],
  [{ prior: { mean: 0.2, sd: 0.2 }, target: 0.841 }, '/target', /most reached/],
  [{ prior: { effects: [0.1, 0.2], weights: [1] } }, '/prior/weights', /needs 2/],
  [{ prior: { effects: [0.1], weights: [0] } }, '/prior/weights', /Every weight/],
])('%j is refused', (request, pointer, detail) => {
  const fault = refusalOf(() => assurance(design(withFutility), request));
  expect(fault).toMatchObject({ pointer, detail: expect.stringMatching(detail) });
});
