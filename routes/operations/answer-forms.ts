// How each form of answer is described and sent.

import type { FastifyReply, FastifyRequest } from 'fastify';
import type { TProperties } from 'typebox';
import { ALL_FORMATS, TABLE_FORMATS, timeUnitField, type ViewFormat } from '../../schemas/views/formats.ts';
import { paperFields } from '../../schemas/views/paper.ts';
import type { AnswerForm } from '../../src/kinds/operations.ts';
import type { ComputePool } from '../../src/service/pool.ts';
import type { AdaptiveAnswer } from '../../src/views/adaptive/index.ts';
import type { AnalysisSources } from '../../workers/tasks/views.ts';
import { sendConfidential, sendJson } from '../plugin.ts';
import { sendBlinded } from '../send-design.ts';
import { sendAdaptive, sendAnalysis, sendForecast } from '../send-outcomes.ts';

interface Sender {
  /** What it offers beside JSON. */
  formats: readonly ViewFormat[];
  /** The query parameters that shape it, beside `format`. */
  query?: TProperties;
  send(
    request: FastifyRequest,
    reply: FastifyReply,
    pool: ComputePool,
    sources: AnalysisSources,
  ): FastifyReply | Promise<FastifyReply>;
}

function adaptiveForm(name: AdaptiveAnswer): Sender {
  return {
    formats: TABLE_FORMATS,
    query: { timeUnit: timeUnitField },
    send: (request, reply, pool, { answer, design }) =>
      sendAdaptive(request, reply, pool, name, answer, design),
  };
}

function blindedForm(name: 'boundaries' | 'characteristics'): Sender {
  return {
    formats: TABLE_FORMATS,
    query: { timeUnit: timeUnitField },
    send: (request, reply, pool, sources) => sendBlinded(request, reply, pool, name, sources),
  };
}

export const ANSWER_FORMS: Record<AnswerForm, Sender> = {
  json: { formats: [], send: (_request, reply, _pool, { answer }) => sendJson(reply, answer) },
  outcomes: { formats: [], send: (_request, reply, _pool, { answer }) => sendConfidential(reply, answer) },
  boundaries: blindedForm('boundaries'),
  characteristics: blindedForm('characteristics'),
  redesign: adaptiveForm('redesign'),
  bias: adaptiveForm('bias'),
  assurance: adaptiveForm('assurance'),
  forecast: { formats: ALL_FORMATS, send: sendForecast },
  analysis: { formats: ALL_FORMATS, query: { ...paperFields, timeUnit: timeUnitField }, send: sendAnalysis },
};
