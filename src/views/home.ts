// The front page, and the designs that it shows reports of.
import type { ExampleName } from '../../schemas/views/views.ts';
import type { Document, PageBlock } from './document.ts';

export const EXAMPLES: Record<ExampleName, { text: string; about: string; request: object }> = {
  normal: {
    text: 'A difference in means',
    about: 'five looks, with a non-binding futility bound.',
    request: {
      looks: 5,
      efficacy: { family: 'kim-demets', rho: 2 },
      futility: { family: 'kim-demets', rho: 2 },
      endpoint: { type: 'normal', difference: 0.4, sd: 0.8 },
    },
  },
  survival: {
    text: 'Survival',
    about: 'events, subjects and dates for a hazard ratio of 0.7.',
    request: {
      looks: 3,
      futility: { family: 'hwang-shih-decani', gamma: -2 },
      endpoint: {
        type: 'survival',
        hazardRatio: 0.7,
        controlMedian: 12,
        accrual: [{ duration: 18, rate: 30 }],
        followUp: 12,
      },
    },
  },
  'two-sided': {
    text: 'Two rates, two-sided',
    about: 'four looks, with bounds of O’Brien-Fleming type.',
    request: {
      looks: 4,
      alpha: 0.05,
      sides: 2,
      endpoint: { type: 'binary', controlRate: 0.3, treatmentRate: 0.2 },
    },
  },
  'non-inferiority': {
    text: 'Non-inferiority',
    about: 'a margin of 10 percentage points on a cure rate.',
    request: {
      looks: 2,
      endpoint: { type: 'binary', controlRate: 0.85, treatmentRate: 0.85, nullEffect: -0.1 },
    },
  },
};

/** Links are relative, so that they hold behind a proxy that adds a prefix. */
export function homePage(version: string): Document<PageBlock> {
  const examples = Object.entries(EXAMPLES).map(([name, { text, about }]) => ({
    href: `examples/${name}`,
    text,
    about,
  }));
  return {
    title: 'trialbounds',
    subtitle: `Version ${version}`,
    blocks: [
      { paragraph: 'Designs, monitors and analyses group sequential and adaptive clinical trials.' },
      {
        links: [
          { href: 'app', text: 'Workbench', about: 'design, compare and monitor trials in the browser.' },
          { href: 'manual/', text: 'Manual', about: 'two tutorials, and a page for each kind of design.' },
          { href: 'docs', text: 'API reference', about: 'every route, with examples to try.' },
          { href: 'openapi.json', text: 'OpenAPI document', about: 'for generating clients.' },
        ],
      },
      { heading: 'Example reports' },
      { links: examples },
    ],
  };
}
