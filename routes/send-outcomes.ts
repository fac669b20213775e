// Answers that hold unblinded outcomes, in whichever form is asked for. None has an ETag or may be stored.

import type { FastifyReply, FastifyRequest } from 'fastify';
import { ALL_FORMATS, type Format, TABLE_FORMATS, type ViewFormat } from '../schemas/views/formats.ts';
import type { PaperOptions } from '../schemas/views/paper.ts';
import { invalid } from '../src/refusal.ts';
import { type ComputePool, QUICK } from '../src/service/pool.ts';
import type { AdaptiveAnswer } from '../src/views/adaptive/index.ts';
import type { AnalysisSources } from '../workers/tasks/views.ts';
import { negotiate } from './negotiate.ts';
import { sendConfidential } from './plugin.ts';
import { sendView } from './send-view.ts';

function sendConfidentialView(
  reply: FastifyReply,
  format: ViewFormat,
  name: string,
  body: string,
): FastifyReply {
  return sendView(reply.header('cache-control', 'no-store'), { format, name, body });
}

/** The formats that each parameter of the paper shapes. paper=open must never be answered with unblinded JSON. */
const PAPER_FORMATS: Record<keyof PaperOptions, readonly Format[]> = {
  trialName: ['html', 'text'],
  endpointName: ['html', 'text'],
  paper: ['html', 'text', 'svg'],
  armA: ['html', 'text', 'svg'],
  plot: ['svg'],
};

function paperOptions(query: object, format: Format): PaperOptions {
  const given = Object.entries(query).filter(([name]) => Object.hasOwn(PAPER_FORMATS, name));
  for (const [name] of given) {
    const formats = PAPER_FORMATS[name as keyof PaperOptions];
    if (formats.includes(format)) continue;
    throw invalid(
      `/${name}`,
      `${name} does not apply to ${format}. Set format to ${formats.join(' or ')}, or leave ${name} out.`,
    );
  }
  return Object.fromEntries(given);
}

/** The route's query has `format: formatField(ALL_FORMATS)`, and its answer is `inFormats(Analysis, ALL_FORMATS)`. */
export async function sendAnalysis(
  request: FastifyRequest,
  reply: FastifyReply,
  pool: ComputePool,
  sources: AnalysisSources,
): Promise<FastifyReply> {
  const format = negotiate(request, reply, ALL_FORMATS);
  const paper = paperOptions(request.query as object, format);
  if (format === 'json') return sendConfidential(reply, sources.answer);
  return sendConfidentialView(
    reply,
    format,
    'analysis',
    await pool.run('analysisView', { ...sources, format, paper }, QUICK),
  );
}

/** The route's query is `GraphQuery`. */
export async function sendGraph(
  request: FastifyRequest,
  reply: FastifyReply,
  pool: ComputePool,
  answer: string,
): Promise<FastifyReply> {
  const format = negotiate(request, reply, ALL_FORMATS);
  const { step } = request.query as { step?: number };
  if (step !== undefined && format !== 'svg')
    throw invalid('/step', 'step applies to a drawing. Add format=svg, or leave it out.');
  if (format === 'json') return sendConfidential(reply, answer);
  return sendConfidentialView(
    reply,
    format,
    'graph',
    await pool.run('graphView', { answer, format, step }, QUICK),
  );
}

/** The route's query offers the table formats, and svg too for an enrichment rule. */
export async function sendAdaptive(
  request: FastifyRequest,
  reply: FastifyReply,
  pool: ComputePool,
  name: AdaptiveAnswer,
  answer: string,
): Promise<FastifyReply> {
  const format = negotiate(
    request,
    reply,
    name === 'enrichmentRule' ? [...TABLE_FORMATS, 'svg' as const] : TABLE_FORMATS,
  );
  if (format === 'json') return sendConfidential(reply, answer);
  const body =
    format === 'svg'
      ? pool.run('enrichmentPlot', answer)
      : pool.run('adaptiveTable', { name, answer, format }, QUICK);
  return sendConfidentialView(
    reply,
    format,
    name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`),
    await body,
  );
}

/** A forecast is blinded, but its data are the trial's, so it is kept out of caches too. */
export async function sendForecast(
  request: FastifyRequest,
  reply: FastifyReply,
  pool: ComputePool,
  { answer }: AnalysisSources,
): Promise<FastifyReply> {
  const format = negotiate(request, reply, ALL_FORMATS);
  if (format === 'json') return sendConfidential(reply, answer);
  return sendConfidentialView(
    reply,
    format,
    'forecast',
    await pool.run('forecastView', { answer, format }, QUICK),
  );
}
