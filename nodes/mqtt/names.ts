import { createHash } from 'node:crypto';

export function digestOf(text: string, length = 8): string {
  return createHash('sha256').update(text).digest('hex').slice(0, length);
}

/** A reader that is announced to Home Assistant. */
export interface Scanner {
  readerId: string;
  name: string;
  deviceId?: string;
}

/** Home Assistant's ids hold only a-z, A-Z, 0-9, _ and -. */
function wantedId({ name, deviceId }: Scanner): string {
  if (deviceId) return deviceId;
  if (/^[ -~]*$/.test(name)) return name.replace(/[^\w-]/g, '_');
  const readable =
    name
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .match(/[a-z0-9]+/gi) ?? [];
  return [...readable, digestOf(name.normalize())].join('_');
}

/** Of readers that want one id, it goes to the one that spells it out. The others add a digest. */
export function homeAssistantId(scanner: Scanner, all: Scanner[]): string {
  const id = wantedId(scanner);
  const rank = ({ deviceId, name, readerId }: Scanner): string =>
    `${deviceId ? 0 : name === id ? 1 : 2}${readerId}`;
  const isTaken = all.some(
    (other) => other.readerId !== scanner.readerId && rank(other) < rank(scanner) && wantedId(other) === id,
  );
  return isTaken ? `${id}_${digestOf(scanner.readerId)}` : id;
}
