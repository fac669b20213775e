import { describe, expect, test } from 'vitest';
import { column, expectClose } from '../support/close.ts';
import { useService } from '../support/service.ts';

const service = useService();
const PATH = '/designs/optimal';

const NORMAL = { type: 'normal', difference: 0.4, sd: 0.8 };
const SURVIVAL = {
  type: 'survival',
  hazardRatio: 0.7,
  controlMedian: 12,
  accrual: [{ duration: 24, rate: 1 }],
  followUp: 12,
};

describe.each([
  { endpoint: {} },
  { endpoint: { ...NORMAL, test: 't' }, minimize: { type: 'minimax' } },
  { endpoint: { type: 'binary', controlRate: 0.3, treatmentRate: 0.2 }, within: 'power-family' },
  { endpoint: SURVIVAL, minimize: { type: 'normal-prior' } },
  { endpoint: NORMAL, within: 'wang-tsiatis' },
  { endpoint: NORMAL, minimize: { type: 'minimax' }, inflationFactor: 2.2 },
])('an optimal design is an ordinary stored one: %j', (request) => {
  const create = () => service.ok(PATH, { looks: 4, ...request });

  test('it is read back, monitored on plan and analysed', async () => {
    const best = await create();
    const at = `/designs/${best.id}`;
    expect((await service.http.get(at)).body).toEqual(best);
    expect((await service.ok(PATH, best.request)).id).toBe(best.id);

    const looks = best.looks.map(({ fraction }) => ({ fraction }));
    const monitored = await service.ok(`${at}/boundaries`, { looks });
    expectClose(column(monitored, 'efficacy'), column(best, 'efficacy'), 1e-9);
    expectClose([monitored.attainedAlpha, monitored.attainedPower], [0.025, 0.9], 1e-7);

    const decision = async (z: number) =>
      (await service.ok(`${at}/analyses`, { looks: [{ ...looks[0], z }] })).decision;
    const { z } = best.looks[0].efficacy;
    expect([await decision(z + 0.01), await decision(z - 0.01)]).toEqual(['stop-efficacy', 'continue']);
  });

  test('off plan it still spends alpha', async () => {
    const best = await create();
    const looks = best.looks.map(({ fraction }) => ({ fraction: 0.96 * fraction }));
    const monitored = await service.ok(`/designs/${best.id}/boundaries`, { looks, final: true });
    expectClose(monitored.attainedAlpha, 0.025, 1e-9);
  });

  test('it has characteristics, an efficiency and every view', async () => {
    const at = `/designs/${(await create()).id}`;
    const { scenarios } = await service.ok(`${at}/operating-characteristics`, {});
    expectClose(scenarios[10].power, 0.9, 1e-7);
    expect((await service.ok(`${at}/efficiency`, {})).excess).toBeGreaterThan(-1e-8);
    for (const view of [
      'report',
      'plots/boundaries.svg',
      'plots/power.svg',
      'plots/expected-size.svg',
      'plots/spending.svg',
    ]) {
      const answer = await service.http.get(`${at}/${view}`);
      expect(answer.status, `${view}: ${answer.text}`).toBe(200);
    }
    expect((await service.http.get(at).accept('text/csv')).type).toBe('text/csv');
  });
});

test('one problem has one id, however it is written', async () => {
  const first = await service.post(PATH, { looks: 3, minimize: { effects: [0, 1], weights: [1, 2] } });
  const second = await service.post(PATH, {
    looks: [10, 20, 30],
    within: 'ALL',
    minimize: { weights: [0.1, 0.2] },
  });
  expect([first.status, second.status]).toEqual([201, 200]);
  expect(second.headers.location).toBe(`/designs/${first.body.id}`);
});

test('a maximum size sets the inflation factor', async () => {
  const best = await service.ok(PATH, { looks: 3, endpoint: NORMAL, maxSampleSize: 200 });
  // The fixed size is 4 σ² (z(α) + z(β))² / δ².
  const fixed = 16 * (1.959963984540054 + 1.2815515655446004) ** 2;
  expectClose([best.sampleSize.max, best.inflationFactor, best.power], [200, 200 / fixed, 0.9], 1e-8);
  expect(best.rounded.looks[2].sampleSize).toBe(200);
});

test('one look is the fixed design', async () => {
  const best = await service.ok(PATH, { looks: 1 });
  expectClose([best.objective, best.looks[0].efficacy.z], [1, 1.959963984540054], 1e-9);
});

test.each(['all', 'power-family', 'wang-tsiatis'])(
  'within %s, both ends of the range in a refusal work',
  async (within) => {
    const { pointer, detail } = await service.refused(PATH, { looks: 3, within, inflationFactor: 1 }, 422);
    expect(pointer).toBe('/inflationFactor');
    for (const end of detail.match(/can be from (\S+) to (\S+)/).slice(1)) {
      const best = await service.ok(PATH, { looks: 3, within, inflationFactor: end });
      expectClose(best.inflationFactor, Number(end), 1e-7);
    }
  },
);

test.each([
  [{ inflationFactor: 0.9 }, 422, '/inflationFactor', /from 1.000001 to 2.998/],
  [{ inflationFactor: -1 }, 422, '/inflationFactor', /more than a fixed design/],
  [{ inflationFactor: 3 }, 422, '/inflationFactor', /first look alone/],
  [{ looks: 1, inflationFactor: 1.1 }, 422, '/inflationFactor', /one look/],
  [{ endpoint: NORMAL, maxSampleSize: 100 }, 422, '/maxSampleSize', /subjects from 168.1/],
  [{ within: 'power-family', power: 0.3 }, 422, '/power', /0.5 or more/],
  [{ sides: 2 }, 400, '/sides', /wang-tsiatis/],
  [{ inflationFactor: 1.1, maxInformation: 12 }, 400, '/maxInformation', /only one/],
  [{ minimize: { effects: [0, 1], weights: [1] } }, 400, '/minimize/weights', /needs 2/],
  [{ minimize: { weights: [0, 0] } }, 400, '/minimize/weights', /all 0/],
  [{ efficacy: { family: 'pocock' } }, 400, '/efficacy', /efficacy/],
])('%j is refused', async (request, status, pointer, detail) => {
  const fault = await service.refused(PATH, { looks: 3, ...request }, status);
  expect(fault).toMatchObject({ pointer, detail: expect.stringMatching(detail) });
});

test('the efficiency of an unknown design is 404', async () => {
  expect((await service.post('/designs/abc/efficiency', {})).status).toBe(404);
});
