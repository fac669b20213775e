// Bad input gets the right status, a pointer to the field, and words that say what would do.
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { useService } from '../support/service.ts';

const service = useService();

const survival = { type: 'survival', hazardRatio: 0.7, controlMedian: 12 };
const rates = { type: 'binary', controlRate: 0.3, treatmentRate: 0.2 };

test.each([
  [{ looks: undefined }, 400, '/looks', /looks is missing/],
  [{ looks: 101 }, 400, '/looks', /100/],
  [{ looks: [0.5, 0.4, 1] }, 400, '/looks/1', /must increase/],
  [{ looks: [0.3, 0.6] }, 400, '/looks/1', /\[0.3, 0.6, 1\]/],
  [{ looks: [0.5, 0.50001, 1] }, 400, '/looks/1', /0.0001/],
  [{ looks: [0.5, null, 1] }, 400, '/looks/1', /null/],
  [{ power: 90 }, 400, '/power', /0\.9/],
  [{ alpha: '' }, 400, '/alpha', /number/],
  [{ alpha: true }, 400, '/alpha', /true/],
  [
    { futility: { family: 'lan-demets-pocock', bindng: true } },
    400,
    '/futility/bindng',
    /nearest is binding/,
  ],
  [{ binding: true }, 400, '/binding', /belongs inside futility/],
  [{ beta: 0.1 }, 400, '/beta', /Give power/],
  [{ efficacy: 'pocock' }, 400, '/efficacy', /Send \{"family":"pocock"\}/],
  [
    {
      looks: 20,
      alpha: 1e-10,
      efficacy: { family: 'haybittle-peto' },
      futility: { family: 'kim-demets', rho: 2, binding: true },
    },
    422,
    '/efficacy/z',
    /Raise z/,
  ],
  [{ efficacy: { rho: 2 } }, 400, '/efficacy/family', /kim-demets/],
  [{ efficacy: { family: 'pocock', rho: 2 } }, 400, '/efficacy/rho', /not a known field/],
  [{ efficacy: { skipLooks: [3] } }, 400, '/efficacy/skipLooks/0', /interim/],
  [
    { efficacy: { family: 'custom-spending', cumulative: [0.5, 0.2, 1] } },
    400,
    '/efficacy/cumulative/1',
    /never fall/,
  ],
  [{ futility: { family: 'triangular' } }, 400, '/futility/family', /pairs with triangular/],
  [{ futility: { family: 'fixed', values: [0] } }, 400, '/futility/values', /needs 2/],
  [{ endpoint: { ...rates, controlRate: 30 } }, 400, '/endpoint/controlRate', /30/],
  [{ endpoint: { ...rates, treatmentRate: 0.3 } }, 400, '/endpoint/treatmentRate', /no effect/],
  [{ endpoint: { ...rates, nullEffect: 0.8 } }, 400, '/endpoint/nullEffect', /between -0.3 and 0.7/],
  [{ endpoint: rates, maxEvents: 100 }, 400, '/maxEvents', /maxSampleSize/],
  [{ endpoint: survival }, 400, '/endpoint/accrual', /need accrual/],
  [
    { endpoint: { ...survival, accrual: [{ duration: 10, rate: 20 }] } },
    422,
    '/endpoint/accrual',
    /Recruit more than 335/,
  ],
  [{ looks: 30, efficacy: { family: 'haybittle-peto', z: 2 } }, 422, '/efficacy/z', /Raise z/],
  [
    { futility: { family: 'fixed', values: [3, 0], binding: true } },
    422,
    '/futility',
    /too little probability/,
  ],
  [
    { futility: { family: 'fixed', values: [0, 2.8] } },
    422,
    '/futility/values/1',
    /reaches the efficacy bound/,
  ],
])('design %j is %i at %s', async (fields, status, pointer, words) => {
  expect(await service.refused('/designs', { looks: 3, ...fields }, status)).toEqual({
    pointer,
    detail: expect.stringMatching(words),
  });
});

test.each([
  [[{ events: 50 }], 400, '/looks/0/events', /sampleSize/],
  [[{ sampleSize: 50, fraction: 0.2 }], 400, '/looks/0/sampleSize', /exactly one/],
  [[{ sampleSize: 50, z: 2 }], 400, '/looks/0/z', /not a known field/],
  [[{ sampleSize: 300 }, { sampleSize: 200 }], 422, '/looks/1', /cumulative/],
  [[{ fraction: 1 }, { fraction: 1.1 }], 422, '/looks/1', /no look can follow/],
  [[{ fraction: 0.3, spendingTime: 0.6 }, { fraction: 0.5 }], 400, '/looks/1/spendingTime', /must increase/],
  [[{ sampleSize: 1e6 }], 422, '/looks/0', /units/],
])('monitoring %j is %i at %s', async (looks, status, pointer, words) => {
  const { id } = await service.design({ looks: 3, endpoint: rates });
  expect(await service.refused(`/designs/${id}/boundaries`, { looks }, status)).toEqual({
    pointer,
    detail: expect.stringMatching(words),
  });
});

test.each([
  [{ efficacy: [2] }, '/efficacy'],
  [{ futility: [3, 0] }, '/futility/0'],
  [{ futility: [-1, 0], sides: 2 }, '/futility/0'],
  [{ information: [2, 1] }, '/information/1'],
])('probabilities %j is refused at %s', async (fields, pointer) => {
  const request = { information: [1, 2], efficacy: [2.5, 2], ...fields };
  expect((await service.refused('/probabilities', request, 400)).pointer).toBe(pointer);
});

test.each([
  ['broken JSON', '{looks: 3}', 400, /double quotes/],
  ['a key given twice', '{"looks": 3, "looks": 4}', 400, /given twice/],
  ['an infinite number', '{"looks": 3, "alpha": 1e999}', 400, /alpha/],
  ['__proto__', '{"looks": 3, "__proto__": {"alpha": 0.4}}', 400, /not a known field/],
  ['deep nesting', `${'['.repeat(5000)}${']'.repeat(5000)}`, 400, /16 levels/],
  ['a long list', `{"looks": [${Array(100_000).fill(1)}]}`, 400, /100/],
  ['a large body', `{"looks": 3${' '.repeat(2 ** 20)}}`, 413, /1048576 bytes/],
])('%s is refused', async (_, body, status, words) => {
  expect((await service.refused('/designs', body, status)).detail).toMatch(words);
});

test('a query parameter that the route does not know is refused, not dropped', async () => {
  const { id } = await service.design({ looks: 3 });
  const fault = await service.refused(
    `/designs/${id}/boundaries?final=true`,
    { looks: [{ fraction: 0.9 }] },
    400,
  );
  expect(fault.detail).toMatch(/"final" is not a known query parameter/);
});

test('a caller who is still sending a far too large body gets to read the 413', async () => {
  for (let attempt = 0; attempt < 5; attempt++) {
    const answer = await fetch(`${service.url}/designs`, {
      method: 'POST',
      body: Buffer.alloc(2 ** 25, ' '),
    });
    expect((await answer.json()).status).toBe(413);
  }
});

test.each([
  ['a space in the address', 'GET /designs?a=b c HTTP/1.1', 400],
  ['an overlong address', `GET /${'a'.repeat(20_000)} HTTP/1.1`, 431],
])('%s gets problem details too', async (_, line, status) => {
  const socket = connect(Number(new URL(service.url).port), '127.0.0.1');
  socket.write(`${line}\r\nhost: localhost\r\n\r\n`);
  const [head, body] = (await text(socket)).split('\r\n\r\n');
  expect(head).toContain('application/problem+json');
  expect(JSON.parse(body).status).toBe(status);
});
