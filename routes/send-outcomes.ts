// Answers that hold unblinded outcomes, in whichever form is asked for. None has an ETag or may be stored.

import type { FastifyReply, FastifyRequest } from 'fastify';
import {
  ALL_FORMATS,
  type Format,
  PAGE_FORMATS,
  PLOT_FORMATS,
  TABLE_FORMATS,
  type ViewFormat,
} from '../schemas/views/formats.ts';
import type { PaperOptions } from '../schemas/views/paper.ts';
import { invalid } from '../src/refusal.ts';
import type { ComputePool } from '../src/service/pool.ts';
import type { AdaptiveAnswer } from '../src/views/adaptive/index.ts';
import type { AnalysisSources } from '../workers/tasks/views.ts';
import { negotiate, outputOf } from './negotiate.ts';
import { sendConfidential } from './plugin.ts';
import { laneFor, sendView } from './send-view.ts';

function sendConfidentialView(
  reply: FastifyReply,
  format: ViewFormat,
  name: string,
  body: string,
): FastifyReply {
  return sendView(reply.header('cache-control', 'no-store'), { format, name, body });
}

/** The formats that each parameter of the paper shapes. paper=open must never get unblinded JSON or spreadsheets. */
const PAPER_FORMATS: Record<keyof PaperOptions, readonly Format[]> = {
  trialName: [...PAGE_FORMATS, 'text', 'xlsx'],
  endpointName: [...PAGE_FORMATS, 'text', 'xlsx'],
  paper: [...PAGE_FORMATS, 'text', ...PLOT_FORMATS],
  armA: [...PAGE_FORMATS, 'text', ...PLOT_FORMATS],
  plot: PLOT_FORMATS,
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
    await pool.run('analysisView', { ...sources, ...outputOf(request, format), paper }, laneFor(format)),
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
  if (step !== undefined && format !== 'svg' && format !== 'png')
    throw invalid('/step', 'step applies to a drawing. Add format=svg or format=png, or leave it out.');
  if (format === 'json') return sendConfidential(reply, answer);
  return sendConfidentialView(
    reply,
    format,
    'graph',
    await pool.run('graphView', { answer, format, step }, laneFor(format)),
  );
}

export function adaptiveFormats(name: AdaptiveAnswer): readonly ViewFormat[] {
  return name === 'enrichmentRule' ? [...TABLE_FORMATS, ...PLOT_FORMATS] : TABLE_FORMATS;
}

/** The route's query offers `adaptiveFormats`. `design` is the JSON of the stored design, if there is one. */
export async function sendAdaptive(
  request: FastifyRequest,
  reply: FastifyReply,
  pool: ComputePool,
  name: AdaptiveAnswer,
  answer: string,
  design?: string,
): Promise<FastifyReply> {
  const format = negotiate(request, reply, adaptiveFormats(name));
  if (format === 'json') return sendConfidential(reply, answer);
  const body = pool.run(
    'adaptiveView',
    { name, answer, design, ...outputOf(request, format) },
    laneFor(format),
  );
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
  { design, answer }: AnalysisSources,
): Promise<FastifyReply> {
  const format = negotiate(request, reply, ALL_FORMATS);
  if (format === 'json') return sendConfidential(reply, answer);
  return sendConfidentialView(
    reply,
    format,
    'forecast',
    await pool.run('forecastView', { design, answer, format }, laneFor(format)),
  );
}
