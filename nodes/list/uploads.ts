// Files on their way in from the sidebar. They come in parts, since Node-RED limits the size of a request.
import { badInput } from '../../src/base/errors';
import { RecentMap } from '../../src/base/recent-map';
import { checkImportSize } from '../../src/formats/list/limits';

const MOST_UPLOADS = 3;
const LIFETIME = 30 * 60_000;

export class Uploads {
  private readonly files = new RecentMap<unknown, Buffer>(MOST_UPLOADS);
  private timer: NodeJS.Timeout | undefined;

  /** `upload` is a name that the page has chosen. Gives the size so far. */
  add({ upload, offset, base64 }: Record<string, unknown>): number {
    if (typeof upload !== 'string' || typeof base64 !== 'string')
      throw badInput('upload and base64 must be texts.');
    const earlier = offset === 0 ? Buffer.alloc(0) : this.get(upload);
    if (offset !== earlier.length) throw badInput('A part of the file is missing. Choose the file again.');
    const part = Buffer.from(base64, 'base64');
    checkImportSize(earlier.length + part.length, earlier.length > 0 ? earlier : part);
    this.files.set(upload, Buffer.concat([earlier, part]));
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.files.clear(), LIFETIME).unref();
    return earlier.length + part.length;
  }

  get(upload: unknown): Buffer {
    const file = this.files.get(upload);
    if (file) return file;
    throw badInput('The file is no longer here. Choose it again.');
  }

  forget(upload: unknown): void {
    this.files.delete(upload);
  }
}
