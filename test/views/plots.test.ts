// A plot is read as a person reads it: a dot's value comes from its place between the axis's numbered ticks.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DOMParser } from 'linkedom';
import { expect, test } from 'vitest';
import { useService } from '../support/service.ts';
import { JENNISON, SURVIVAL, shown, TWO_SIDED } from './examples.ts';

const service = useService();

const placeOf = (node) => {
  const moved = node.getAttribute('transform')?.match(/-?[\d.]+/g);
  const [x, y] = (moved ?? [node.getAttribute('cx'), node.getAttribute('cy')]).map(Number);
  return { x, y };
};

async function plot(body: object, file: string, log = '') {
  const { id } = await service.design(body);
  const source = await shown(service, `/designs/${id}/plots/${file}`);
  const svg = new DOMParser().parseFromString(source, 'image/svg+xml');
  const axis = (name: string) => {
    const [forth, back] = log === name ? [Math.log, Math.exp] : [Number, Number];
    const ticks = [...svg.querySelectorAll(`[aria-label="${name}-axis tick label"] text`)].map((node) => ({
      pixel: placeOf(node)[name],
      value: forth(Number.parseFloat(node.textContent.replace('−', '-'))),
    }));
    const [a, b] = [ticks[0], ticks.at(-1)];
    return (pixel: number) => back(a.value + ((b.value - a.value) * (pixel - a.pixel)) / (b.pixel - a.pixel));
  };
  const [x, y] = [axis('x'), axis('y')];
  const frame = svg.querySelector('[aria-label="x-axis tick label"]').parentNode;
  const dots = (colour: string) =>
    [...frame.querySelectorAll(`[aria-label="dot"][fill="${colour}"] > *`)]
      .map(placeOf)
      .map((at) => ({ x: x(at.x), y: y(at.y), pixel: at.y }));
  const words = [...svg.querySelectorAll('text')].map((node) => node.textContent);
  const endOf = (colour: string) => {
    const path = [...frame.querySelectorAll(`[aria-label="line"] [stroke="${colour}"] > path`)].at(-1);
    return y(Number(path.getAttribute('d').split(',').at(-1)));
  };
  return { source, words, endOf, first: dots('#0072b2'), second: dots('#d55e00') };
}

const rounded = (dots, name: string, places: number) => dots.map((dot) => Number(dot[name].toFixed(places)));

test('bounds stand at their values and sizes (Jennison 2022, 1.6), with the regions named', async () => {
  const { first, second, words } = await plot(JENNISON, 'boundaries.svg');
  expect(rounded(first, 'y', 2)).toEqual([3.09, 2.71, 2.47, 2.28, 2.11]);
  expect(rounded(second, 'y', 2)).toEqual([-1.11, -0.02, 0.77, 1.45, 2.11]);
  expect(rounded(first, 'x', 0)).toEqual([38, 76, 114, 152, 190]);
  expect(words).toEqual(
    expect.arrayContaining(['Efficacy:reject H₀', 'Futility:do not reject', 'Continue', 'Subjects analysed']),
  );
});

test('the p and effect scales are logarithmic where they should be', async () => {
  expect((await plot(JENNISON, 'boundaries.svg?scale=p', 'y')).first[0].y).toBeCloseTo(0.001, 5);
  const { first, words } = await plot(SURVIVAL, 'boundaries.svg?scale=effect', 'y');
  const { looks } = await service.design(SURVIVAL);
  // Schoenfeld: the hazard ratio at z is exp(−2z / √events).
  for (const [k, { efficacy, events }] of looks.entries()) {
    expect(first[k].y).toBeCloseTo(Math.exp((-2 * efficacy.z) / Math.sqrt(events)), 3);
  }
  expect(words).toEqual(
    expect.arrayContaining(['Events', 'Estimated hazard ratio (treatment over control)']),
  );
});

test('a two-sided design has both tails, and harm is named', async () => {
  const { first, words } = await plot(TWO_SIDED, 'boundaries.svg');
  // gsDesign: 2.024 √(4 / k).
  expect(rounded(first, 'y', 2).sort((a, b) => a - b)).toEqual([
    -4.05, -2.86, -2.34, -2.02, 2.02, 2.34, 2.86, 4.05,
  ]);
  expect(words).toContain('Harm:reject H₀');
});

test('a bound above 10 is named at the edge and does not flatten the rest', async () => {
  const { first, words } = await plot({ looks: [0.04, 0.3, 0.6, 1] }, 'boundaries.svg');
  expect(words).toContain('↑ 11.145');
  expect(first).toHaveLength(3);
  expect(first[2].pixel - first[0].pixel).toBeGreaterThan(100);
});

test('power is α at the null and as asked at the design effect; spending follows t²', async () => {
  const { first } = await plot({ ...JENNISON, futility: undefined }, 'power.svg');
  expect([rounded(first, 'x', 2), rounded(first, 'y', 1)]).toEqual([
    [0, 0.4],
    [2.5, 90],
  ]);
  expect(rounded((await plot(JENNISON, 'spending.svg')).first, 'y', 1)).toEqual([4, 16, 36, 64, 100]);
});

test('expected size is in the measure asked for', async () => {
  const { duration } = await service.design(SURVIVAL);
  const { first } = await plot(SURVIVAL, 'expected-size.svg?measure=duration', 'x');
  expect(first[1].x).toBeCloseTo(0.7, 3);
  expect(first[1].y).toBeCloseTo(duration.expectedAlternative, 2);
});

test('overlaid designs each have a pen and a legend entry, and equal requests give equal bytes', async () => {
  const { id } = await service.design({ ...JENNISON, efficacy: { family: 'pocock' }, futility: undefined });
  const { second, words, source } = await plot(JENNISON, `boundaries.svg?with=${id}`);
  // gsDesign: 2.413 at every look.
  expect(rounded(second, 'y', 2)).toEqual(Array(5).fill(2.41));
  expect(words).toContain(`B: Pocock, 5 looks (${id.slice(0, 6)})`);
  expect((await plot(JENNISON, `boundaries.svg?with=${id}`)).source).toBe(source);
});

test('what cannot be drawn is refused by name', async () => {
  const [normal, survival] = [await service.design(JENNISON), await service.design(SURVIVAL)];
  const refusal = async (file: string) => {
    const { status, body } = await service.http.get(`/designs/${normal.id}/plots/${file}`);
    return `${status} ${body.errors[0].pointer}`;
  };
  expect(await refusal(`boundaries.svg?scale=effect&with=${survival.id}`)).toBe('422 /scale');
  expect(await refusal('expected-size.svg?measure=events')).toBe('422 /measure');
  expect(await refusal('power.svg?scale=p')).toBe('400 /scale');
  expect(await refusal('bounds.svg')).toBe('400 /name');
});

test('neither the server nor a worker loads the plotting library at start', () => {
  const loadedBy = (entry: string) => {
    const loaded = new Set([entry]);
    for (const file of loaded) {
      if (!file.startsWith('dist/')) continue;
      for (const [, name] of readFileSync(file, 'utf8').matchAll(
        /^(?:import|export) [^;]*?from ['"](.+)['"]/gm,
      )) {
        loaded.add(name.startsWith('.') ? join(dirname(file), name) : name);
      }
    }
    return loaded;
  };
  expect(loadedBy('dist/src/views/pages.js')).toContain('@observablehq/plot');
  for (const entry of ['dist/src/app.js', 'dist/workers/entry.js']) {
    expect([...loadedBy(entry)].filter((name) => /observablehq|linkedom/.test(name))).toEqual([]);
  }
});

const DELAYED = {
  lookTimes: [18, 36],
  maxSampleSize: 480,
  endpoint: {
    type: 'survival',
    controlMedian: 12,
    hazardRatios: [
      { from: 0, ratio: 1 },
      { from: 4, ratio: 0.6 },
    ],
    accrual: [{ duration: 12, rate: 40 }],
  },
};
const onControl = (time: number) => 2 ** (-time / 12);
const onTreatment = (time: number) => onControl(Math.min(time, 4) + 0.6 * Math.max(0, time - 4));

test('the assumed curves end at their closed forms', async () => {
  const { endOf, words } = await plot(DELAYED, 'survival.svg');
  expect(endOf('#d55e00')).toBeCloseTo(100 * onControl(36), 1);
  expect(endOf('#0072b2')).toBeCloseTo(100 * onTreatment(36), 1);
  expect(words).toEqual(expect.arrayContaining(['Control', 'Treatment', 'Time since entry']));
});

test('events and the average hazard ratio stand at the looks as a sum over the subjects gives them', async () => {
  const events = await plot(DELAYED, 'events.svg');
  const ratios = await plot(DELAYED, 'hazard-ratio.svg', 'y');
  for (const [k, date] of DELAYED.lookTimes.entries()) {
    let total = 0;
    for (let subject = 0.5; subject < 480; subject++)
      total += 1 - (onControl(date - subject / 40) + onTreatment(date - subject / 40)) / 2;
    const delayedShare = 1 - (480 * (1 - onControl(4))) / total;
    expect(events.first[k].x).toBeCloseTo(date, 1);
    expect(events.first[k].y).toBeCloseTo(total, 1);
    expect(ratios.first[k].y).toBeCloseTo(0.6 ** delayedShare, 3);
  }
  expect(events.endOf('#d55e00')).toBeCloseTo(480, 1);
});
