import { Warnings } from '../common.ts';
import { flag, integer, list, number, optional, output, type Static, text } from '../fields.ts';

export const Figure = output(
  'A simulated chance or mean.',
  {
    estimate: number('Its value over the replicates.'),
    standardError: number('Its Monte Carlo standard error.'),
  },
  { title: 'Figure' },
);
export type Figure = Static<typeof Figure>;

function figure(description: string): typeof Figure {
  return output(description, Figure.properties);
}

const HypothesisFigures = output(
  'One null hypothesis.',
  {
    name: text('What it is about.'),
    nullTrue: flag('Whether it is true in this scenario, so that rejecting it is an error.'),
    reject: figure('The chance that it is rejected.'),
    rejectByLook: list('The chance that it is rejected at each look.', Figure),
    rejectAlone: optional(figure('The chance that it is the only one rejected.')),
    selected: optional(figure('The chance that it is carried on past the first look.')),
    selectedByLook: optional(list('The chance that it is carried on past each interim look.', Figure)),
    bias: optional(
      figure(
        'The mean of its last unadjusted estimate less the truth; on the log scale for a ratio. Absent if no trial gives an estimate.',
      ),
    ),
    biasIfSelected: optional(figure('The same over the trials that selected it.')),
  },
  { title: 'HypothesisFigures' },
);
export type HypothesisFigures = Static<typeof HypothesisFigures>;

const LookFigures = output(
  'What happens at one look.',
  {
    look: integer('Counted from 1.'),
    reject: figure('The chance that the trial’s first rejection comes here.'),
    futility: figure('The chance that it ends here with nothing rejected.'),
    stop: figure('The chance that it ends here, for any reason.'),
  },
  { title: 'LookFigures' },
);

const errorFields = {
  reject: figure('The chance of rejecting any hypothesis; in either tail, with two sides.'),
  power: figure('The chance of rejecting a false hypothesis in the treatment’s favour.'),
  familywiseError: figure('The chance of rejecting a true hypothesis.'),
  gain: optional(
    figure(
      'For survival-selection: the mean of −log hazard ratio of the arm chosen and shown to work; 0 if none is.',
    ),
  ),
};

const ProcedureFigures = output(
  'One way of testing, applied to the same simulated trials.',
  {
    name: text('The procedure.'),
    ...errorFields,
    rejectByHypothesis: list('The chance that it rejects each hypothesis.', Figure),
  },
  { title: 'ProcedureFigures' },
);
export type ProcedureFigures = Static<typeof ProcedureFigures>;

const scenarioFields = {
  ...errorFields,
  harm: optional(
    figure(
      'With two sides: the chance of rejecting in the control’s favour. With a harm bound: of stopping there.',
    ),
  ),
  rejectAll: optional(figure('For a graph: the chance of rejecting every hypothesis.')),
  expectedRejections: optional(figure('For a graph: the mean number rejected.')),
  hypotheses: list('Each hypothesis.', HypothesisFigures),
  looks: list('Each look.', LookFigures),
  sampleSize: optional(figure('The mean number of subjects in all arms at the end.')),
  events: optional(figure('The mean number of events at the end.')),
  information: optional(figure('The mean information at the end, for a canonical endpoint.')),
  duration: optional(figure('The mean time from the start of accrual to the end.')),
  bias: optional(
    figure(
      'The bias of the unadjusted estimate: of the only or primary effect, of the best arm, or of the population last recruited.',
    ),
  ),
  sizeIncreased: optional(figure('The chance that re-estimation makes a stage larger than planned.')),
  reversal: optional(
    figure(
      'With a delayed response: the chance that the decision goes against the reason for which recruitment stopped.',
    ),
  ),
  procedures: optional(list('Competing procedures side by side.', ProcedureFigures)),
  warnings: Warnings,
};

export const ScenarioFigures = output('The operating characteristics under one truth.', scenarioFields, {
  title: 'ScenarioFigures',
});
export type ScenarioFigures = Static<typeof ScenarioFigures>;

type Figures = typeof scenarioFields;
const optionalFigures = Object.fromEntries(
  Object.entries(scenarioFields).map(([name, field]) => [name, optional(field)]),
) as { [Name in keyof Figures]: ReturnType<typeof optional<Figures[Name]>> };

export const SimulationResult = output(
  'The figures stand at the top for a request with one truth, and under scenarios for a list.',
  {
    type: text('The type of simulation.'),
    replicates: integer('Trials simulated for each scenario.'),
    seed: integer('The seed.'),
    ...optionalFigures,
    scenarios: optional(list('One entry for each scenario, in the order sent.', ScenarioFigures)),
    warnings: Warnings,
  },
  { title: 'SimulationResult' },
);
export type SimulationResult = Static<typeof SimulationResult>;
