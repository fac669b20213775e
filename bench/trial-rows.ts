// A made-up trial from a seed, as subject rows, for benchmarks and tests.

/** Every value as a clean file writes it. */
export type SubjectRow = Record<
  'subject' | 'arm' | 'entry' | 'time' | 'event' | 'region' | 'age' | 'grade' | 'score' | 'responded',
  string
>;

/** Park and Miller's minimal generator: figures from R are tied to these very rows, so it must never change. */
function uniformFrom(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

/** Entry is through 2021 and follow-up to the end of 2023. Times are whole days, so many are tied. */
export function trialRows(count: number, seed: number, hazardRatio = 0.7): SubjectRow[] {
  const uniform = uniformFrom(seed);
  const pick = (options: string[]): string => options[Math.floor(uniform() * options.length)];
  return Array.from({ length: count }, (_, i) => {
    const arm = pick(['placebo', 'drug']);
    const region = pick(['Zürich', 'Málaga', 'Besançon']);
    const grade = pick(['low', 'middle', 'high']);
    const age = 40 + 40 * uniform();
    const day = Math.floor(365 * uniform());
    const risk = (age - 60) / 40 + (grade === 'high' ? 0.5 : 0) + (region === 'Málaga' ? 0.4 : 0);
    const hazard = (Math.exp(risk) * (arm === 'drug' ? hazardRatio : 1)) / 600;
    const failure = Math.ceil(-Math.log(uniform()) / hazard);
    const followed = Math.min(1094 - day, Math.ceil(5000 * uniform()));
    const score = 10 + (arm === 'drug' ? 1 : 0) + 8 * (uniform() + uniform() + uniform() - 1.5);
    return {
      subject: `S${i + 1}`,
      arm,
      entry: new Date(Date.UTC(2021, 0, 1 + day)).toISOString().slice(0, 10),
      time: String(Math.min(failure, followed)),
      event: failure <= followed ? '1' : '0',
      region,
      age: age.toFixed(1),
      grade,
      score: score.toFixed(2),
      responded: score > 11 ? '1' : '0',
    };
  });
}

export function asCsv(rows: readonly Record<string, string>[], delimiter = ','): string {
  const lines = [Object.keys(rows[0]), ...rows.map((row) => Object.values(row))];
  return `${lines.map((cells) => cells.join(delimiter)).join('\n')}\n`;
}
