// The power that gsDesign2 and lrstat give to a survival design of ours, at its own subjects, dates and bounds.
import { spawnSync } from 'node:child_process';

function termsOf({ spec: { endpoint, lookTimes }, accrual, looks }) {
  const ratios = endpoint.hazardRatios ?? [
    { from: 0, ratio: endpoint.hazardRatio },
    { from: 1, ratio: endpoint.hazardRatio },
  ];
  return {
    ...endpoint,
    test: endpoint.test ?? { name: 'log-rank', rho: 0, gamma: 0 },
    hazard: Math.LN2 / endpoint.controlMedian,
    delay: ratios[1].from,
    ratios: `c(${ratios.map(({ ratio }) => ratio)})`,
    rates: `c(${accrual.map(({ rate }) => rate)})`,
    durations: accrual.map(({ duration }) => duration),
    bounds: `c(${looks.map((look) => look.efficacy.z)})`,
    fractions: looks.map((look) => look.fraction),
    lookTimes,
  };
}

/** R code for the power, or undefined for a test that the package is not asked for. */
const CALLS = {
  gsDesign2({
    test,
    hazard,
    delay,
    ratios,
    rates,
    durations,
    bounds,
    lookTimes,
    dropoutHazard,
    allocationRatio,
  }) {
    const own = {
      'log-rank': 'gs_power_ahr(',
      'fleming-harrington': `gs_power_wlr(weight = list(method = "fh", param = list(rho = ${test.rho}, gamma = ${test.gamma})), `,
      'magirr-burman': `gs_power_wlr(weight = list(method = "mb", param = list(tau = ${test.delay}, w_max = Inf)), `,
    }[test.name];
    return (
      own &&
      `with(${own}enroll_rate = define_enroll_rate(c(${durations}), ${rates}),
      fail_rate = define_fail_rate(c(${delay}, 1000), ${hazard}, ${dropoutHazard}, ${ratios}), ratio = ${allocationRatio},
      event = NULL, analysis_time = c(${lookTimes}), upper = gs_b, upar = ${bounds}, lower = gs_b,
      lpar = rep(-Inf, ${lookTimes.length}))$bound, max(probability[bound == "upper"]))`
    );
  },
  lrstat({
    test,
    hazard,
    delay,
    ratios,
    rates,
    durations,
    bounds,
    fractions,
    lookTimes,
    dropoutHazard,
    allocationRatio,
  }) {
    const weighted = `lrpower(rho1 = ${test.rho}, rho2 = ${test.gamma}, estimateHazardRatio = FALSE, `;
    const own = {
      'log-rank': weighted,
      'fleming-harrington': weighted,
      rmst: `rmpower(milestone = ${test.time}, `,
      milestone: `kmpower(milestone = ${test.time}, `,
    }[test.name];
    const enrolling = durations[0] + durations[1];
    return (
      own &&
      `${own}kMax = ${fractions.length}, informationRates = c(${fractions}), criticalValues = ${bounds},
      allocationRatioPlanned = ${allocationRatio}, accrualTime = c(0, ${durations[0]}), accrualIntensity = ${rates},
      piecewiseSurvivalTime = c(0, ${delay}), lambda1 = ${hazard} * ${ratios}, lambda2 = rep(${hazard}, 2),
      gamma1 = ${dropoutHazard}, gamma2 = ${dropoutHazard}, accrualDuration = ${enrolling},
      followupTime = ${lookTimes.at(-1) - enrolling})$overallResults$overallReject`
    );
  },
};

/** NaN where the package gives none, or is not installed. */
export function peerPowers(peer: keyof typeof CALLS, designs): number[] {
  const calls = designs.map(
    (made) => `cat("\\n=", tryCatch(${CALLS[peer](termsOf(made)) ?? 'NA'}, error = function(e) NA), "\\n")`,
  );
  const input = [`suppressMessages(library(${peer}))`, ...calls].join('\n');
  const run = spawnSync('Rscript', ['-'], { input, encoding: 'utf8', timeout: 1_800_000 });
  return designs.map((_, i) => Number(run.stdout?.match(/^=.*$/gm)?.[i]?.slice(1)));
}
