// The designs pinned for comparison. They stay in this browser, and hold assumptions only.
import { useEffect, useState } from 'preact/hooks';
import { parsed } from './addresses.ts';
import type { Source } from './api/answers.ts';
import { SERVICE } from './api/client.ts';
import { isFields } from './form/schema.ts';

export interface Pin {
  /** The id that the design has, or would have if it were stored. */
  id: string;
  name: string;
  source: Source;
}

/** As many as the service compares. */
export const MOST_PINS = 6;

const ITEM = `trialbounds pins ${SERVICE.pathname}`;

export function pinsIn(text: string | null): Pin[] {
  const list = parsed(text);
  const isPin = (pin: unknown): pin is Pin =>
    isFields(pin) && typeof pin.name === 'string' && isFields(pin.source);
  return Array.isArray(list) ? list.filter(isPin) : [];
}

export function setPins(pins: readonly Pin[]): void {
  localStorage.setItem(ITEM, JSON.stringify(pins));
  // The browser tells only the other tabs.
  dispatchEvent(new Event('storage'));
}

export function usePins(): Pin[] {
  const [text, setText] = useState(() => localStorage.getItem(ITEM));
  useEffect(() => {
    const read = (): void => setText(localStorage.getItem(ITEM));
    addEventListener('storage', read);
    return () => removeEventListener('storage', read);
  }, []);
  return pinsIn(text);
}
