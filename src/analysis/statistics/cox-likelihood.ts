// The stratified partial likelihood of a Cox model, with Efron's (1977) or Breslow's (1974) approximation for ties.
import type { Likelihood } from './newton.ts';

export type Ties = 'efron' | 'breslow';

/** Subjects by stratum and, within it, by increasing time. `terms` holds `width` values for each. */
export interface CoxData {
  time: Float64Array;
  event: Uint8Array;
  strataEnds: readonly number[];
  terms: Float64Array;
  width: number;
}

/** Σ w, Σ w x and Σ w x xᵀ over a set of subjects, with w = exp(βᵀx). */
class Moments {
  total = 0;
  readonly first: Float64Array;
  readonly second: Float64Array;

  constructor(width: number) {
    this.first = new Float64Array(width);
    this.second = new Float64Array(width * width);
  }

  add(weight: number, terms: Float64Array, at: number): void {
    const { first, second } = this;
    const width = first.length;
    this.total += weight;
    for (let i = 0; i < width; i++) {
      const weighted = weight * terms[at + i];
      first[i] += weighted;
      for (let j = 0; j <= i; j++) second[i * width + j] += weighted * terms[at + j];
    }
  }

  clear(): void {
    this.total = 0;
    this.first.fill(0);
    this.second.fill(0);
  }
}

/** The denominators of d tied events: for f = 0, 1/d, …, the risk set less the share f of those d. Breslow's f is 0. */
function addEvents(sums: Likelihood, risk: Moments, tied: Moments, count: number, ties: Ties): void {
  let [ofRisk, ofTied, riskSquared, cross, tiedSquared] = [0, 0, 0, 0, 0];
  for (let k = 0; k < count; k++) {
    const share = ties === 'efron' ? k / count : 0;
    const inverse = 1 / (risk.total - share * tied.total);
    sums.log += Math.log(inverse);
    ofRisk += inverse;
    ofTied += share * inverse;
    riskSquared += inverse * inverse;
    cross += share * inverse * inverse;
    tiedSquared += share * share * inverse * inverse;
  }
  const width = sums.score.length;
  for (let i = 0; i < width; i++) {
    sums.score[i] -= ofRisk * risk.first[i] - ofTied * tied.first[i];
    const withRisk = riskSquared * risk.first[i] - cross * tied.first[i];
    const withTied = tiedSquared * tied.first[i] - cross * risk.first[i];
    for (let j = 0, at = i * width; j <= i; j++, at++) {
      const squares = ofRisk * risk.second[at] - ofTied * tied.second[at];
      sums.information[at] += squares - withRisk * risk.first[j] - withTied * tied.first[j];
    }
  }
}

export function coxLikelihood(data: CoxData, beta: Float64Array, ties: Ties): Likelihood {
  const { time, event, terms, width } = data;
  const sums = { log: 0, score: new Float64Array(width), information: new Float64Array(width * width) };
  const [risk, tied] = [new Moments(width), new Moments(width)];
  let start = 0;
  for (const end of data.strataEnds) {
    risk.clear();
    let count = 0;
    for (let subject = end - 1; subject >= start; subject--) {
      const at = subject * width;
      let predictor = 0;
      for (let i = 0; i < width; i++) predictor += beta[i] * terms[at + i];
      const weight = Math.exp(predictor);
      risk.add(weight, terms, at);
      if (event[subject]) {
        tied.add(weight, terms, at);
        count++;
        sums.log += predictor;
        for (let i = 0; i < width; i++) sums.score[i] += terms[at + i];
      }
      if (count === 0 || (subject > start && time[subject - 1] === time[subject])) continue;
      addEvents(sums, risk, tied, count, ties);
      tied.clear();
      count = 0;
    }
    start = end;
  }
  return sums;
}
