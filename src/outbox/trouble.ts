import { messageOf } from '../base/errors';

/** Why events are not getting through. `reason` is a sentence. */
export interface Trouble {
  kind: 'unreachable' | 'silent' | 'closed' | 'login' | 'tls' | 'refused' | 'missing';
  reason: string;
}

/** Bad name or password, and not authorised: as MQTT 3 and as MQTT 5 number them. */
const LOGIN_REFUSALS: unknown[] = [4, 5, 0x86, 0x87];

export const SILENT: Trouble = { kind: 'silent', reason: 'The broker does not answer.' };
export const CLOSED: Trouble = { kind: 'closed', reason: 'The broker closed the connection.' };

function codeOf(error: unknown): unknown {
  return (error as { code?: unknown } | undefined)?.code;
}

/** MQTT 5's "packet too large". The library refuses in words what exceeds the size that the broker has stated. */
export function isTooLarge(refusal: Error): boolean {
  return codeOf(refusal) === 0x95 || /Maximum Packet Size/i.test(refusal.message);
}

export function troubleOf(error: unknown): Trouble {
  const code = codeOf(error);
  // The error for a name with several addresses has no message.
  const detail = (messageOf(error) || String(code)).trim();
  if (LOGIN_REFUSALS.includes(code))
    return {
      kind: 'login',
      reason: `The broker refused the login (${detail}). Check the user name and password.`,
    };
  if (typeof code === 'number')
    return { kind: 'refused', reason: `The broker refused the connection (${detail}).` };
  if (/CERT|SSL|TLS|SIGNATURE|ISSUER|EPROTO/.test(String(code)))
    return { kind: 'tls', reason: `TLS failed (${detail}). Check the broker node's TLS settings.` };
  if (code === 'ECONNRESET' || code === 'EPIPE') return CLOSED;
  if (/timeout/i.test(detail)) return SILENT;
  return { kind: 'unreachable', reason: `The broker cannot be reached (${detail}).` };
}
