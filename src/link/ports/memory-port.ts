import { messageOf, StrongLinkError } from '../../base/errors';
import type { Port, Transport, TransportEvents } from './port';

/** Something in this process that speaks bytes, such as a simulated reader. */
export interface ByteDevice {
  connect(events: TransportEvents, baud: number): Transport;
}

export function memoryPort(name: string, device: ByteDevice): Port {
  return {
    name,
    open(events, { baud }) {
      try {
        return Promise.resolve(device.connect(events, baud));
      } catch (error) {
        return Promise.reject(
          new StrongLinkError('DISCONNECTED', `Cannot open ${name}: ${messageOf(error)}`),
        );
      }
    },
  };
}
