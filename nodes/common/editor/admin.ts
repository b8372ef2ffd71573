// The package's admin routes. Node-RED adds its root and the user's token to each relative request.
import type { Refusal } from '../answers';
import type { Translate } from './words';

/** Rejects with an error whose message can be shown. With a `body` it is a POST, which uses a port. */
export async function askRuntime<T extends object>(t: Translate, path: string, body?: object): Promise<T> {
  const sending = body && { method: 'POST', contentType: 'application/json', data: JSON.stringify(body) };
  const request = $.ajax({ url: `stronglink/${path}`, dataType: 'json', ...sending });
  const answer = (await Promise.resolve(request).catch(() => {
    if (![401, 403].includes(request.status)) throw new Error(t('dialog.unreachable'));
    throw new Error(t('dialog.forbidden', { permission: `stronglink.${body ? 'write' : 'read'}` }));
  })) as T | Refusal;
  if ('error' in answer) throw new Error(answer.error.message);
  return answer;
}
