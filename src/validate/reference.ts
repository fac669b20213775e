// A reference case: a request, and figures that somebody else has published or computed for it.

/**
 * Figures as their source prints them, separated by spaces; `none` is no bound and `?` is not given.
 * The tolerance is half a unit in the last digit printed, unless the case states another.
 */
export type Figures = string | { printed: string; within: number };

export interface ReferenceCase {
  name: string;
  source: string;
  /** Posted to /designs first. Without `request`, the figures are of its answer. */
  design?: object;
  /** `{id}` in the path is the design's. */
  request?: { path: string; body: object };
  /** By dotted path into the answer; `*` runs over a list. */
  figures: Record<string, Figures>;
  /** Why a figure or a tolerance is not simply as printed. */
  note?: string;
}

export const SOURCES = {
  brannath: 'Brannath, GSD with equally sized stages (lecture notes, University of Bremen)',
  gsDesignManual: 'Anderson, gsDesign Technical Manual, chapter 2',
  jennison:
    'Jennison (2022), The Design of Group Sequential and Adaptive Clinical Trials (lectures, Copenhagen)',
  kelly: 'Kelly, Sooriyarachchi, Stallard and Todd (2005), J. Biopharm. Stat. 15, 719',
  robertson: 'Robertson (2024), Group Sequential Designs (MRC Biostatistics Unit)',
};

export function equalLooks(count: number): number[] {
  return Array.from({ length: count }, (_, k) => k + 1);
}
