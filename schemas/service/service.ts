import { choice, output, text } from '../fields.ts';

export const Health = output(
  'The service can compute.',
  { status: choice('Always ok.', ['ok']), version: text('The release.') },
  { title: 'Health' },
);

export const OpenApiDocument = output('This document.', {});

export const Metrics = {
  description: 'The current values.',
  content: { 'text/plain': { schema: text('The Prometheus text format.') } },
};
