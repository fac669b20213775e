/** The warnings that a request which is ordinary and correct must not draw. */
export const SLIP_CODES = [
  'approximation-poor',
  'bound-has-no-effect',
  'check-sign',
  'earlier-looks-missing',
  'interval-asymmetric',
  'looks-rescaled',
  'low-power',
  'ratio-not-logged',
];
