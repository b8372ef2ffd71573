// What every part of the sidebar needs from the editor: its words, and the admin routes.
import type { EditorRED } from 'node-red';
import type { Refusal } from '../admin/api';
import type { Translate as Words } from '../common/editor/words';

export type Translate = (key: string, numbers?: Record<string, number | string>) => string;

export interface Context {
  RED: EditorRED;
  /** Takes a key under `stronglink.sidebar`. Text from users and tags is never passed through it. */
  t: Translate;
  /** The same for a key under `stronglink`, which the dialogs share. */
  words: Words;
  /** A POST if there is a body. It never rejects, and `signal` gives up the request. */
  ask: <T>(path: string, body?: object, signal?: AbortSignal) => Promise<T | Refusal>;
}

export function isRefusal(answer: object): answer is Refusal {
  return 'error' in answer;
}

export function readerPath(id: string, rest: string): string {
  return `readers/${encodeURIComponent(id)}/${rest}`;
}

/** Node-RED answers a body beyond its `apiMaxLength` with 400, and a proxy with 413. */
function causeOf({ status, responseText = '' }: JQuery.jqXHR): string {
  if (status === 413 || responseText.includes('entity too large')) return 'tooLarge';
  return status === 401 ? 'denied' : 'noServer';
}

export function contextOf(RED: EditorRED): Context {
  const words: Words = (key, inserts) =>
    RED._(`node-red-contrib-stronglink/stronglink:stronglink.${key}`, inserts as Record<string, string>);
  const t: Translate = (key, numbers) => words(`sidebar.${key}`, numbers);

  // The editor's jQuery adds the admin root and the access token to a relative address.
  function ask<T>(path: string, body?: object, signal?: AbortSignal): Promise<T | Refusal> {
    const post = body && { method: 'POST', contentType: 'application/json', data: JSON.stringify(body) };
    const request = $.ajax({ url: `stronglink/${path}`, dataType: 'json', ...post });
    signal?.addEventListener('abort', () => request.abort());
    return new Promise((resolve) => {
      void request.then(resolve, (failure) =>
        resolve({ error: { code: 'DISCONNECTED', message: t(causeOf(failure)) } }),
      );
    });
  }

  return { RED, t, words, ask };
}
