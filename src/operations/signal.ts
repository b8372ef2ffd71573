import { badInput } from '../base/errors';
import { withoutGaps } from '../base/objects';
import { failed } from '../link/failure';
import { CAPABILITIES, readerCannot, type Capabilities, type LedState } from '../readers/capabilities';
import type { Driver } from '../readers/driver';
import type { PinLevels } from '../readers/pins';
import type { RunOptions } from '../readers/queueing/admission';
import type { Reader } from '../readers/reader';

export interface SignalRequest {
  led?: LedState;
  /** ms after which the LED goes off and the pins take the opposite level. */
  duration?: number;
  beep?: number;
  pins?: PinLevels;
  antenna?: boolean;
  reset?: boolean;
}

function checkSupported({ model }: Driver, { led, beep, pins, antenna, reset }: SignalRequest): void {
  const needs: [isAsked: unknown, what: string, can: (capabilities: Capabilities) => boolean][] = [
    [led, `set an LED to ${led}`, (can) => can.led.some((state) => state === led)],
    [beep, 'beep', (can) => can.beep],
    [pins, 'set output pins', (can) => can.pins],
    [antenna !== undefined, 'switch its antenna', (can) => can.antenna],
    [reset, 'be reset', (can) => can.reset],
  ];
  for (const [isAsked, what, can] of needs)
    if (isAsked && !can(CAPABILITIES[model])) throw readerCannot(model, what, can);
}

async function accepted(what: string, sent: Promise<unknown> | undefined): Promise<void> {
  const answer = await sent;
  if (failed(answer)) throw answer.toError('COMMAND_FAILED', `The reader refused to ${what}`);
}

async function apply({ timedSignals }: Reader, { signals }: Driver, request: SignalRequest): Promise<void> {
  const { led, duration, beep, pins, antenna, reset } = request;
  // The reset is first, since it would undo the others.
  if (reset) await accepted('reset', signals.reset?.());
  if (antenna !== undefined) await accepted('switch its antenna', signals.antenna?.(antenna));
  // A signal whose reply is lost may be on or off. So an undo is planned before sending, and dropped only after.
  if (led) {
    const sent = signals.led?.(led);
    const isTimed = duration && led !== 'off';
    if (isTimed) timedSignals.plan('led', duration, async (later) => later.led?.('off'));
    await accepted('set its LED', sent);
    if (!isTimed) timedSignals.cancel('led');
  }
  if (pins) {
    for (const [pin, level] of Object.entries(pins))
      if (duration) timedSignals.plan(pin, duration, async (later) => later.pins?.({ [pin]: !level }));
    await accepted('set its pins', signals.pins?.(pins));
    if (!duration) for (const pin of Object.keys(pins)) timedSignals.cancel(pin);
  }
  if (beep) await accepted('beep', signals.beep?.(beep));
}

export async function sendSignals(
  reader: Reader,
  request: SignalRequest,
  options?: RunOptions,
): Promise<SignalRequest> {
  const { led, beep, pins, antenna, reset } = request;
  if ([led, beep, pins, antenna, reset].every((signal) => signal === undefined)) {
    throw badInput('There is nothing to signal. Give led, beep, pins, antenna or reset.');
  }
  await reader.run((driver) => {
    checkSupported(driver, request);
    return apply(reader, driver, request);
  }, options);
  return withoutGaps(request);
}
