// Golden sections (Kiefer 1953): each probe cuts a bracket so that the next can reuse the point left inside.

/** The two parts of an interval of length 1. */
const LONG_SECTION = (Math.sqrt(5) - 1) / 2;
export const SHORT_SECTION = 1 - LONG_SECTION;

/** Where f is largest, if it has one peak. `inner` stays nearer to `near` than to `far`, whichever way round they lie. */
export function goldenSectionMaximum(
  f: (x: number) => number,
  from: number,
  to: number,
  steps: number,
): number {
  let far = from;
  let near = to;
  let inner = far + LONG_SECTION * (near - far);
  let height = f(inner);
  for (let count = 0; count < steps; count++) {
    const probe = near + LONG_SECTION * (far - near);
    const probed = f(probe);
    if (probed > height) {
      near = inner;
      inner = probe;
      height = probed;
    } else {
      far = near;
      near = probe;
    }
  }
  return inner;
}
