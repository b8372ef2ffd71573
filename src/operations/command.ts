// The unguarded way in: commands by name or by code, exactly as given.
import { NO_BYTES } from '../base/bytes';
import { badInput, StrongLinkError, type ErrorDetails } from '../base/errors';
import { formatBytes } from '../base/parse-bytes';
import { failed, Failure } from '../link/failure';
import { decodeFields } from '../protocol/command';
import type { Reply } from '../protocol/framing/framing';
import type { Driver } from '../readers/driver';
import type { RunOptions } from '../readers/queueing/admission';
import type { Reader } from '../readers/reader';
import { stepOf, type Step } from './command-steps';

export type { CommandInput } from './command-steps';
export type CommandResult = Record<string, unknown>;

export const MAX_COMMANDS = 256;

function resultOf(
  { channel }: Driver,
  { row, isNamed, label, encoding }: Step,
  { status, data }: Reply,
): CommandResult {
  if (!row || !isNamed) return { status, data: formatBytes(data, encoding) };
  if (status !== (row.success ?? 0)) {
    const refusal = new Failure(channel.protocol, status);
    throw refusal.toError(refusal.saysNoTag ? 'NO_TAG' : 'COMMAND_FAILED', `${label} was refused`);
  }
  const values = decodeFields(row.reply, data);
  if (!values) {
    throw new StrongLinkError(
      'COMMAND_FAILED',
      `The reply to ${label} has ${data.length} bytes of data, which fits no known layout. Send it by code to see them.`,
      { status },
    );
  }
  const result: CommandResult = {};
  for (const [name, field] of Object.entries(row.reply)) {
    if (field.kind === 'record') Object.assign(result, values[name]);
    else if (!field.secret)
      result[name] = field.present?.(values[name], name === 'data' ? encoding : 'hex') ?? values[name];
  }
  return result;
}

async function runStep(driver: Driver, step: Step): Promise<CommandResult> {
  const reply = await driver.runRaw(step);
  if (!failed(reply)) return resultOf(driver, step, reply);
  if (reply.isLost)
    throw reply.toError(
      'OUTCOME_UNKNOWN',
      `${step.label} was sent once, and may or may not have been carried out`,
    );
  if (!step.isNamed) return { status: reply.status, data: formatBytes(NO_BYTES, step.encoding) };
  throw reply.toError('COMMAND_FAILED', `${step.label} was refused`);
}

/** All are checked before the first is sent, and nothing else uses the reader in between. */
export async function runCommands(
  reader: Reader,
  inputs: readonly unknown[],
  options?: RunOptions,
): Promise<CommandResult[]> {
  if (inputs.length === 0 || inputs.length > MAX_COMMANDS)
    throw badInput(`Give from 1 to ${MAX_COMMANDS} commands at a time, not ${inputs.length}.`);
  const located = (error: unknown, index: number, details: ErrorDetails): unknown =>
    error instanceof StrongLinkError && inputs.length > 1
      ? error.adding(`That was command ${index + 1} of ${inputs.length}.`, { index, ...details })
      : error;
  return reader.run(async (driver) => {
    const steps: Step[] = [];
    const results: CommandResult[] = [];
    try {
      for (const input of inputs) steps.push(stepOf(driver, input));
      for (const step of steps) results.push(await runStep(driver, step));
      return results;
    } catch (error) {
      throw located(error, steps.length < inputs.length ? steps.length : results.length, { results });
    }
  }, options);
}
