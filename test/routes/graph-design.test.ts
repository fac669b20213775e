import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { analyseTrial, issueLook } from '../../src/kinds/trials.ts';
import { changedGraph, graphDesign, PFS_OS } from '../support/graph-design.ts';
import { departures, operationsOf } from '../support/openapi.ts';
import { useService } from '../support/service.ts';
import { slowCrossing } from '../support/slow-integrator.ts';
import { newTrial } from '../support/trials.ts';

const service = useService();
const create = (request: object = PFS_OS) => service.ok('/designs/graph', request);

test('a preset and its matrix, the stored spec, and a stored design and its request give one id', async () => {
  const { id, spec } = await create();
  const stored = await service.design(PFS_OS.hypotheses[1].design);
  for (const same of [
    spec,
    {
      ...PFS_OS,
      preset: undefined,
      transitions: [
        [0, 1],
        [1, 0],
      ],
    },
    changedGraph(1, { design: stored.id }),
  ])
    expect((await create(same)).id).toBe(id);
  const solved = await service.design({ looks: 3, endpoint: { type: 'survival', hazardRatio: 0.7 } });
  const preview = await service.ok('/designs/graph?store=false', changedGraph(1, { design: solved.id }));
  expect(preview.hypotheses[1].design.events.max).toBe(solved.events.max);
  const arms = await service.ok('/designs/multi-arm', { treatments: 2, looks: 1 });
  for (const design of ['abc', arms.id])
    expect((await service.refused('/designs/graph', changedGraph(1, { design }), 422)).pointer).toBe(
      '/hypotheses/1/design',
    );
});

test('the report keeps a name as text, and its command gives the design again', async () => {
  const name = `<i>it's, "PFS"</i> $(x)`;
  const { id } = await create(changedGraph(0, { name }, { futility: { family: 'fixed', values: [0] } }));
  const { text } = await service.http.get(`/designs/${id}/report`).expect(200);
  expect(text).not.toContain('<i>');
  for (const part of ['Multiplicity graph', 'Timeline of the analyses', 'Maurer and Bretz', '3.069', '0.693'])
    expect(text).toContain(part);
  const entities = { lt: '<', gt: '>', quot: '"', '#39': "'", amp: '&' };
  const command = /curl (.*?)<\//s.exec(text)[1].replace(/&(\w+|#39);/g, (_, entity) => entities[entity]);
  const body = execFileSync('bash', ['-c', `last() { printf %s "\${@: -1}"; }; last ${command}`], {
    encoding: 'utf8',
  });
  expect((await create(JSON.parse(body))).id).toBe(id);
  expect((await service.http.get(`/designs/${id}/plots/power.svg`).expect(422)).body.detail).toContain(
    'report',
  );
  expect((await service.refused(`/designs/${id}/operating-characteristics`, {}, 422)).detail).toContain(
    'type: graph',
  );
});

const at = (PFS: object | undefined, OS: object) => ({
  hypotheses: [...(PFS ? [{ name: 'PFS', ...PFS }] : []), { name: 'OS', ...OS }],
});
const outcomes = (PFS: number[][], OS: number[][]) =>
  at(...[PFS, OS].map((own) => ({ looks: own.map(([events, z]) => ({ events, z })) })));

test('a trial’s record holds the bounds of every level, and its analysis is judged by them', async () => {
  const { id } = await create();
  const trial = await newTrial(service, id);
  const routes = operationsOf((await service.http.get('/openapi.json')).body);
  const described = (operationId: string, { status, type, text, body }) => {
    expect(
      departures(
        routes.find((route) => route.operationId === operationId),
        status,
        type,
        text,
      ),
    ).toEqual([]);
    return body;
  };
  expect((await trial.read()).next).toMatchObject({
    look: 1,
    final: false,
    ...at({ events: 280 }, { events: 200 }),
  });
  await trial.enter(1, at(undefined, { events: 200 })).expect(400);
  expect(
    (await trial.enter(1, at({ events: 280 }, { sampleSize: 9 })).expect(400)).body.errors[0].pointer,
  ).toBe('/hypotheses/1/sampleSize');
  const first = described(
    'enterLook',
    await trial.enter(1, at({ events: 280 }, { events: 200 })).expect(201),
  );
  // From an independent quadrature.
  expect(first.hypotheses[1].levels).toMatchObject(
    [3.175295661, 3.045419545].map((z) => ({ efficacy: { z: expect.closeTo(z, 7) } })),
  );
  await trial.enter(2, at({ events: 371, final: true }, { events: 310 })).expect(201);
  expect((await trial.read()).next).toMatchObject({
    look: 3,
    final: true,
    ...at(undefined, { events: 420 }),
  });
  await trial.enter(3, at({ events: 400 }, { events: 420 })).expect(409);

  const OS = [
    [200, 1],
    [310, 2.41],
  ];
  const both = described(
    'analyseTrial',
    await trial
      .analyse(
        outcomes(
          [
            [280, 1],
            [371, 2.7],
          ],
          OS,
        ),
      )
      .expect(200),
  );
  expect([
    both.hypotheses.map(({ rejectedAt }) => rejectedAt),
    both.warnings.map(({ code }) => code),
  ]).toEqual([[2, 2], ['under-running']]);
  await trial.analyse(outcomes([[280, 3.5]], OS)).expect(200);
  for (const PFS of [
    [[280, 1]],
    [
      [280, 1],
      [372, 1],
    ],
    [
      [280, 1],
      [371, 1],
      [390, 1],
    ],
  ])
    await trial.analyse(outcomes(PFS, OS)).expect(409);

  await trial.enter(3, at(undefined, { events: 425 })).expect(201);
  const record = described('getTrial', await service.http.get(trial.path));
  expect(record.status).toBe('ended');
  expect(JSON.stringify(await trial.read('/history'))).not.toMatch(/reject|decision|2\.41[,}]/);
  const sent = { hypotheses: [{ name: 'OS', looks: [200, 310, 425].map((events) => ({ events })) }] };
  const { levels } = (await service.ok(`/designs/${id}/boundaries`, sent)).hypotheses[1];
  expect(record.looks[2].hypotheses[0].levels).toMatchObject(
    levels.map(({ looks }) => ({ efficacy: { z: expect.closeTo(looks[2].efficacy.z, 8) } })),
  );
  expect((await service.http.get(`${trial.path}/history?format=text`)).text).toContain('after rejecting PFS');
});

test('a look may be repeated in another order, and a trial that has ended does not continue', async () => {
  const trial = await newTrial(service, (await create()).id);
  const { hypotheses } = at({ events: 280 }, { events: 200 });
  const { hash } = (await trial.enter(1, { hypotheses }).expect(201)).body;
  const reordered = hypotheses.toReversed().map((one) => ({ ...one, skipped: false }));
  expect((await trial.enter(1, { hypotheses: reordered }).expect(200)).body.hash).toBe(hash);
  await trial.enter(1, at({ events: 200 }, { events: 280 })).expect(409);

  await trial.enter(2, { ...at({ events: 380 }, { skipped: true }), final: true }).expect(201);
  const PFS = [280, 380].map((events) => [events, 1]);
  const { body } = await trial.analyse(outcomes(PFS, [[200, 1]])).expect(200);
  expect([body.decision, body.hypotheses[1].conditionalPower]).toEqual(['stop-futility', undefined]);
});

test('every level keeps its α after a bound that another release issued, and a look may be skipped', () => {
  const design = { ...graphDesign(PFS_OS), issued: [] };
  const entries = [
    at({ events: 280 }, { events: 200 }),
    at({ skipped: true }, { events: 300 }),
    at({ events: 380 }, { events: 420 }),
  ];
  for (const entered of entries) {
    const look = issueLook(design, { ...entered, final: false });
    if (look.look === 1) for (const { efficacy } of look.hypotheses[1].levels) efficacy.z -= 0.3;
    design.issued.push(look);
  }
  for (const [l, level] of [0.02, 0.025].entries()) {
    const efficacy = design.issued.map(({ hypotheses }) => hypotheses.at(-1).levels[l].efficacy.z);
    const { benefit } = slowCrossing({ information: [200, 300, 420], efficacy }, 0);
    expect(benefit.reduce((a, b) => a + b)).toBeCloseTo(level, 9);
  }
  const { hypotheses } = analyseTrial(
    'analyses',
    design,
    outcomes(
      [
        [280, 1],
        [380, 2.2],
      ],
      [
        [200, 2.9],
        [300, 1],
        [420, 1],
      ],
    ),
  );
  expect(hypotheses).toMatchObject([{ rejectedAt: 3, adjustedP: undefined }, { rejectedAt: 1 }]);
});
