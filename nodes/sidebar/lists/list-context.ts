// What every part of one list's panel needs.
import type { Refusal } from '../../admin/api';
import type { Context, Translate } from '../context';
import { element } from '../dom';

export interface ListContext {
  /** Takes a key under `stronglink.sidebar.lists`. */
  t: Translate;
  /** The word for a check's outcome: `allowed`, or a reason. */
  verdict: (word: string) => string;
  /** Asks a route of this list. */
  ask: <T>(route: string, body?: object) => Promise<T | Refusal>;
  /** Shows the list as it is now, and says what was done. */
  changed: (report: string) => Promise<void>;
}

export function listWords({ t }: Context): Translate {
  return (key, numbers) => t(`lists.${key}`, numbers);
}

export function listContextOf(context: Context, id: string, changed: ListContext['changed']): ListContext {
  return {
    t: listWords(context),
    verdict: (word) => context.RED._(`node-red-contrib-stronglink/stronglink:stronglink.listStatus.${word}`),
    ask: (route, body) => context.ask(`lists/${encodeURIComponent(id)}/${route}`, body),
    changed,
  };
}

export function inputOf(type: string, value = '', placeholder = ''): HTMLInputElement {
  return Object.assign(element('input', ''), { type, value, placeholder, spellcheck: false });
}

/** For a control whose visible text does not say what it belongs to. */
export function named<T extends HTMLElement>(control: T, name: string): T {
  control.setAttribute('aria-label', name);
  return control;
}

export function dateAndTime(time: number | string): string {
  return new Date(time).toLocaleString(undefined, { dateStyle: 'short', timeStyle: 'medium' });
}
