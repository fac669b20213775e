// Plots are drawn by the service, and shown as images, in which nothing can run.
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Source, Views } from '../api/answers.ts';
import { json } from '../api/client.ts';
import { Choices } from './choices.tsx';

const PLOTS = {
  boundaries: 'Bounds',
  power: 'Power',
  'expected-size': 'Expected size',
  spending: 'Spending',
};
const SCALES = { z: 'z', p: 'p', effect: 'Effect' };

export interface PlotChoice {
  name: keyof typeof PLOTS;
  scale: keyof typeof SCALES;
}

export const usePlotChoice = (): [PlotChoice, (choice: PlotChoice) => void] =>
  useState<PlotChoice>({ name: 'boundaries', scale: 'z' });

export function loadViews(
  designs: readonly Source[],
  { name, scale }: PlotChoice,
  signal: AbortSignal,
  timeUnit?: string,
): Promise<Views> {
  return json('/designs/views', {
    body: { designs, timeUnit, plots: [name === 'boundaries' ? { name, scale } : { name }] },
    signal,
  });
}

export function Drawing({ svg }: { svg: string }): VNode {
  const title = /<title>([^<]*)/.exec(svg)?.[1] ?? 'the results';
  return <img class="drawing" src={`data:image/svg+xml,${encodeURIComponent(svg)}`} alt={`Plot: ${title}`} />;
}

export function PlotPanel(props: {
  views?: Views;
  choice: PlotChoice;
  onChange(choice: PlotChoice): void;
}): VNode {
  const { views, choice, onChange } = props;
  const plot = views?.plots[0];
  return (
    <section class="card plot" aria-label="Plot">
      <div class="toolbar">
        <Choices
          label="Plot"
          options={PLOTS}
          value={choice.name}
          onChange={(name) => onChange({ ...choice, name })}
        />
        {choice.name === 'boundaries' && (
          <Choices
            label="Scale"
            options={SCALES}
            value={choice.scale}
            onChange={(scale) => onChange({ ...choice, scale })}
          />
        )}
      </div>
      {plot?.svg ? <Drawing svg={plot.svg} /> : <p class="empty">{plot?.reason ?? 'Drawing…'}</p>}
    </section>
  );
}
