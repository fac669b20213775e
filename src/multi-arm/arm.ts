// One arm given the control's path. Its score then moves by a known shift and a normal step of its own,
// so it is an ordinary group sequential trial, and the core's grids and convolution carry it.

import { last, zeros } from '../numerics/arrays.ts';
import { PackedMatrix, PackedVector } from '../numerics/packed-matrix.ts';
import { scoreIntervals } from '../sequential/boundary.ts';
import type { Step } from '../sequential/convolve.ts';
import { type Grid, layGrid, pointGrid, reachFor, weigh } from '../sequential/grid.ts';
import { continuation } from '../sequential/regions.ts';
import { type ArmPath, exits, type Probe, stepInto } from './arm-path.ts';
import { ownShare } from './lattice.ts';
import { type Transition, transition } from './transition.ts';

/** The arm as it enters one look, along the present path. */
interface Entry {
  masses: PackedVector;
  stopped: number;
  dropped: number;
  /** For each point n of the look's lattice, the chances of stopping (at 2n) and of being dropped (at 2n + 1). */
  exits: PackedVector;
  exitTable?: PackedMatrix;
  /** By point: the step to the next look. */
  onward: Transition[];
}

/**
 * Masses are carried forward to the second look before the last, and probes back to it. Each serves many
 * paths, so a whole path costs one dot product. An arm serves one call of `overControlPaths`.
 */
export class Arm {
  /** The chances of having left before the last look, along the present path. */
  stopped = 0;
  dropped = 0;
  /** `grids[k]` holds the scores that enter look k. */
  readonly grids: Grid[] = [pointGrid(0)];
  private readonly armPath: ArmPath;
  private readonly theta: number;
  private readonly reach: number;
  private readonly entries: Entry[];
  private readonly probes: PackedVector[];
  private readonly means: PackedVector;
  /** By point of the meeting look: the probes carried back to it, one in each column. */
  private readonly carried: PackedMatrix[] = [];
  private readonly meeting: number;
  private point = 0;

  constructor(armPath: ArmPath, theta: number, probes: readonly Probe[]) {
    const { control, boundary, increments, route } = armPath;
    const { information } = boundary;
    const depth = (ownShare(control) * Math.abs(last(route))) / Math.sqrt(last(information));
    this.armPath = armPath;
    this.theta = theta;
    this.reach = reachFor(depth);
    this.meeting = Math.max(0, information.length - 2);
    for (let k = 0; k < information.length - 1; k++) {
      const mean = theta * information[k];
      const radius = Math.sqrt(2 * control.accuracy * information[k]);
      const region = continuation(boundary, k);
      const ends = [Math.min(mean, mean + route[k]) - radius, Math.max(mean, mean + route[k]) + radius];
      const sd = ownShare(control) * Math.sqrt(Math.min(increments[k], increments[k + 1]));
      this.grids.push(layGrid(scoreIntervals(region, information[k], ends[0], ends[1]), sd, depth));
    }
    this.probes = probes.map((probe) => {
      const values = last(this.grids).nodes.map(probe);
      const packed = new PackedVector(values.length);
      packed.values().set(information.length > 1 ? weigh(last(this.grids), values) : values);
      return packed;
    });
    this.means = new PackedVector(probes.length);
    this.entries = armPath.lattices.map(({ values }, k) => ({
      masses: new PackedVector(this.grids[k].nodes.length),
      stopped: 0,
      dropped: 0,
      exits: new PackedVector(2 * values.length),
      exitTable: undefined,
      onward: [],
    }));
    this.entries[0].masses.values().fill(0.5);
    if (information.length === 1) this.carried[0] = this.carryBack();
  }

  /** Takes the control to point n of look k's lattice. Looks are taken in order, from any already taken. */
  move(k: number, n: number): void {
    const entry = this.entries[k];
    if (!entry.exitTable) this.findExits(k);
    const chances = entry.exits.values();
    this.stopped = entry.stopped + chances[2 * n];
    this.dropped = entry.dropped + chances[2 * n + 1];
    this.point = n;
    if (k === this.meeting) {
      this.carried[n] ??= this.carryBack();
      return;
    }
    const next = this.entries[k + 1];
    // Each step of the first look is taken once, and a later one for every path that leads to it.
    entry.onward[n] ??= transition(
      this.grids[k],
      this.grids[k + 1],
      this.step(k, n),
      k === 0 ? 1 : Infinity,
      true,
    );
    entry.onward[n](entry.masses, next.masses);
    next.stopped = this.stopped;
    next.dropped = this.dropped;
    this.findExits(k + 1);
  }

  /**
   * The means of the probes from `first` up to `end` over the arm's running paths, those that have left
   * counting as 0. Each stands at its probe's index, in an array that lasts until a move.
   */
  read(first: number, end: number): Float64Array {
    return this.carried[this.point].apply(this.entries[this.meeting].masses, this.means, first, end);
  }

  private findExits(k: number): void {
    const entry = this.entries[k];
    entry.exitTable ??= this.tabulateExits(k);
    entry.exitTable.apply(entry.masses, entry.exits);
  }

  private step(k: number, n: number): Step {
    return {
      ...stepInto(this.armPath, k, this.theta, this.armPath.lattices[k].values[n]),
      reach: this.reach,
    };
  }

  private carryBack(): PackedMatrix {
    const { grids, meeting, probes } = this;
    const table = new PackedMatrix(grids[meeting].nodes.length, probes.length);
    const step = this.step(meeting, this.point);
    const back: Transition =
      grids.length === 1
        ? (probe, into) => into.values().set(probe.values())
        : transition(last(grids), grids[meeting], { ...step, shift: -step.shift }, probes.length, false);
    const column = new PackedVector(grids[meeting].nodes.length);
    for (const [p, probe] of probes.entries()) {
      back(probe, column);
      table.setColumn(p, column.values());
    }
    return table;
  }

  private tabulateExits(k: number): PackedMatrix {
    const { boundary, harmStops, lattices } = this.armPath;
    const { nodes } = this.grids[k];
    const table = new PackedMatrix(nodes.length, 2 * lattices[k].values.length);
    const [stopped, dropped] = [zeros(nodes.length), zeros(nodes.length)];
    for (const n of lattices[k].values.keys()) {
      const { shift, sd } = this.step(k, n);
      for (let i = 0; i < nodes.length; i++) {
        const harm = exits.harm(boundary, k, nodes[i] + shift, sd);
        stopped[i] = exits.benefit(boundary, k, nodes[i] + shift, sd) + (harmStops ? harm : 0);
        dropped[i] = exits.futility(boundary, k, nodes[i] + shift, sd) + (harmStops ? 0 : harm);
      }
      table.setColumn(2 * n, stopped);
      table.setColumn(2 * n + 1, dropped);
    }
    return table;
  }
}
