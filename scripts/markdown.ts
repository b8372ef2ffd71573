// What the generated pages share.
import { format, resolveConfig } from 'prettier';

export function table(head: string[], rows: string[][]): string {
  return [head, head.map(() => '-'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

export async function formatPage(path: string, parts: string[]): Promise<string> {
  return format(parts.join('\n\n'), { ...(await resolveConfig(path)), filepath: path });
}
