import { hexNumber, toHex } from '../base/bytes';
import {
  decodeFields,
  type Command,
  type CommandTable,
  type Fields,
  type Protocol,
} from '../protocol/command';
import type { Reply, Request } from '../protocol/framing/framing';
import { wireTime } from '../protocol/models';

export interface Exchange {
  protocol: Protocol;
  request: Request;
  reply: Reply | undefined;
  /** ms from the write to the reply, or to giving up. */
  took: number;
  baud: number | undefined;
}

/** An exchange for people to read. Data is hex, with ** for each byte that may belong to a key. */
export interface TraceEntry {
  time: number;
  /** From the command table; absent for a code that is not in it. */
  name?: string;
  code: string;
  request: string;
  outcome: 'ok' | 'refused' | 'lost';
  status?: number;
  meaning?: string;
  reply?: string;
  /** ms from the request to the end of its reply. */
  took?: number;
  /** ms of those that both frames needed on the wire, where the rate is known. */
  onWire?: number;
  /** Whether it was part of a look for tags, rather than of a message's work. */
  poll: boolean;
}

function masked(data: Buffer): string {
  return '**'.repeat(data.length);
}

/** Bytes that do not fit their layout could be anything, and are masked whole. */
function show(fields: Fields, data: Buffer, mayHoldKey: boolean): string {
  const values = decodeFields(fields, data);
  if (!values) return masked(data);
  if (!mayHoldKey && !Object.values(fields).some(({ secret }) => secret)) return toHex(data);
  const parts = Object.entries(fields).map(([name, field]) => {
    const bytes = field.encode(values[name]);
    return field.secret || (mayHoldKey && field.kind === 'bytes') ? masked(bytes) : toHex(bytes);
  });
  return parts.join('');
}

function rowFor(table: CommandTable, { code, data }: Request): [string, Command] | undefined {
  const rows = Object.entries(table).filter(([, row]) => row.code === code);
  return rows.find(([, row]) => decodeFields(row.request, data)) ?? rows.at(0);
}

export function traceEntryOf({ protocol, request, reply, took, baud }: Exchange, poll: boolean): TraceEntry {
  const [name, row] = rowFor(protocol.commands, request) ?? [];
  const values = row && decodeFields(row.request, request.data);
  const mayHoldKey = !values || (row.mayHoldKey?.(values) ?? false);
  const entry: TraceEntry = {
    time: Date.now(),
    name,
    code: hexNumber(request.code, protocol.framing.codeLength * 2),
    request: show(row?.request ?? {}, request.data, mayHoldKey),
    outcome: 'lost',
    poll,
  };
  if (!reply) return entry;
  const isOk = reply.status === (row?.success ?? 0);
  const { framing } = protocol;
  const length = framing.encodeRequest(request).length + framing.encodeReply(reply).length;
  return {
    ...entry,
    outcome: isOk ? 'ok' : 'refused',
    status: reply.status,
    meaning: isOk ? undefined : protocol.statuses[reply.status],
    reply: show(row?.reply ?? {}, reply.data, mayHoldKey),
    took,
    onWire: baud && wireTime(length, baud),
  };
}
