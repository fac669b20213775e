/** Controls steer a terminal and break XML; direction overrides would reverse the figures beside a name. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu;

/** Text on one line, with a space for each character that is not text. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, ' ');
}
