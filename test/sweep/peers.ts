// The same spending designs in gsDesign and rpact, in the shape of our answer.
import { spawnSync } from 'node:child_process';

const RPACT_NAMES = {
  'lan-demets-obrien-fleming': 'OF',
  'lan-demets-pocock': 'P',
  'kim-demets': 'KD',
  'hwang-shih-decani': 'HSD',
};
const GS_DESIGN_NAMES = {
  'lan-demets-obrien-fleming': 'sfLDOF',
  'lan-demets-pocock': 'sfLDPocock',
  'kim-demets': 'sfPower',
  'hwang-shih-decani': 'sfHSD',
};

const parameter = (bound, otherwise: string) => bound?.rho ?? bound?.gamma ?? otherwise;

/** R code that gives the drift, then the efficacy bounds, then the interim futility bounds. */
const CALLS = {
  gsDesign: ({ looks, alpha, power, efficacy, futility }) => `
    x <- gsDesign(k = ${looks.length}, timing = c(${looks}), alpha = ${alpha}, beta = ${1 - power}, delta = 1,
      test.type = ${futility ? (futility.binding ? 3 : 4) : 1},
      sfu = ${GS_DESIGN_NAMES[efficacy.family]}, sfupar = ${parameter(efficacy, 'NULL')},
      sfl = ${GS_DESIGN_NAMES[futility?.family] ?? 'sfHSD'}, sflpar = ${parameter(futility, 'NULL')})
    c(sqrt(max(x$n.I)), x$upper$bound, head(x$lower$bound, -1))`,
  rpact: ({ looks, alpha, power, efficacy, futility }) => `
    x <- getDesignGroupSequential(informationRates = c(${looks}), alpha = ${alpha}, beta = ${1 - power},
      typeOfDesign = "as${RPACT_NAMES[efficacy.family]}", gammaA = ${parameter(efficacy, 'NA_real_')}
      ${futility ? `, typeBetaSpending = "bs${RPACT_NAMES[futility.family]}", gammaB = ${parameter(futility, 'NA_real_')}, bindingFutility = ${futility.binding ? 'TRUE' : 'FALSE'}` : ''})
    c(sqrt(getDesignCharacteristics(x)$shift), x$criticalValues${futility ? ', x$futilityBounds' : ''})`,
};

/** One design for each spec, undefined where the peer gives none. Undefined if it is not installed. */
export function peerDesigns(peer: keyof typeof CALLS, specs) {
  const calls = specs.map(
    (spec) =>
      `cat("\\n=", tryCatch(sprintf("%.17g", suppressWarnings({${CALLS[peer](spec)}})), error = function(e) NULL), "\\n")`,
  );
  const input = [`suppressMessages(library(${peer}))`, ...calls].join('\n');
  const run = spawnSync('Rscript', ['-'], { input, encoding: 'utf8', timeout: 1_800_000 });
  if (run.status !== 0) return undefined;
  return run.stdout.match(/^=.*$/gm).map((line, i) => {
    const [drift, ...bounds] = line.trim().split(' ').slice(1).map(Number);
    const spec = specs[i];
    // Both mark "no bound" by a sentinel: ±20, an infinity or −6.
    const bound = (z?: number) => (Math.abs(z) < 20 && z !== -6 ? { z } : null);
    const looks = spec.looks.map((fraction, k) => ({
      fraction,
      efficacy: bound(bounds[k]),
      futility: bound(bounds[spec.looks.length + k]),
    }));
    return drift > 0 ? { spec, drift, looks } : undefined;
  });
}
