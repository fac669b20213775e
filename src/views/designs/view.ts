// What tables, plots, reports and comparisons need of a stored design, whatever its kind.

import type { Warning } from '../../../schemas/common.ts';
import type { Scenario } from '../../../schemas/design/characteristics.ts';
import type { DesignResult, SequentialSpec } from '../../../schemas/design/design.ts';

import { futilitySidesOf, spendsUnderNull } from '../../design/bounds/families.ts';

import { endpointOf } from '../../endpoints/index.ts';
import type { BoundDisplay, ShownLook } from '../bound-tables.ts';
import type { Fact, Table } from '../document.ts';
import type { ShownEndpoint } from '../endpoints/index.ts';
import type { ShownFamily } from '../prose/families.ts';
import type { Reference } from '../prose/references.ts';

export type OrdinarySpec = Pick<SequentialSpec, 'sides' | 'efficacy' | 'futility' | 'harm' | 'endpoint'>;

export interface ShownSpec extends Omit<OrdinarySpec, 'efficacy' | 'futility' | 'endpoint'> {
  efficacy: ShownFamily;
  futility?: ShownFamily & { binding: boolean };
  endpoint: ShownEndpoint;
}

export interface WholeLook {
  control?: number;
  treatment?: number;
  sampleSize?: number;
  events?: number;
  time?: number;
  pipeline?: number;
}

type Measures = 'information' | 'sampleSize' | 'events' | 'duration' | 'accrual';

export interface ShownDesign extends Pick<DesignResult, 'alpha' | 'power' | 'inflationFactor' | Measures> {
  id: string;
  kind: string;
  engine: string;
  methodRevision: number;
  /** Given when the view is of one trial's use of the design. */
  trial?: { id: string; name: string };
  spec: { endpoint: ShownEndpoint };
  looks: ShownLook[];
  rounded?: { looks: WholeLook[]; power: number };
  warnings: Warning[];
}

export type ShownScenario = Omit<Scenario, 'drift' | 'reject'>;

export interface DesignView {
  design: ShownDesign;
  display: BoundDisplay;
  /** The families of its bounds. */
  bounds: ShownSpec;
  title: string;
  /** The request that gives this design. */
  request: { path: string; body: object };
  /** What its kind adds to the assumptions, the protocol text and the references. */
  facts: Fact[];
  /** `paragraphs` replace the usual text, which speaks of z. */
  protocol: { design: string; rules: string; paragraphs?: string[] };
  references: Reference[];
  /** When its looks fall, where that is not at their information. */
  lookDates?(timeUnit?: string): string | undefined;
  /** What power means, where it is not the usual. */
  powerNote?: string;
  /** What the sizes count, where it is not the usual. */
  sizeNote?: string;
  /** Whether each true effect takes long enough that a curve should have few of them. */
  costly?: boolean;
  /** What a survival design's times are in, if the reader has said. */
  timeUnit?: string;
  /** For its planned looks, or for those of its running trial. */
  boundTables(looks: readonly ShownLook[]): Table[];
  scenarios(effects: number[]): ShownScenario[];
  /** The scenario in which no treatment works, where that is not the one at the null effect. */
  globalNull?(): ShownScenario;
  /** For rates: the scenarios of the null and the design effect. The exact ones refuse more work than `workLimit`. */
  hypotheses?(method: 'normal' | 'exact', workLimit: number): ShownScenario[];
}

export function displayOf({ endpoint, sides, futility }: OrdinarySpec): BoundDisplay {
  return {
    endpoint: endpointOf(endpoint),
    sides,
    futility: futility && {
      binding: futility.binding,
      underNull: spendsUnderNull(futility),
      sides: futilitySidesOf({ futility }),
    },
  };
}
