import { dialog, page } from './session';

export function keys() {
  async function load(name, buffer) {
    const choosing = page.waitForEvent('filechooser');
    await dialog.press('Load a file');
    await (await choosing).setFiles({ name, mimeType: 'application/octet-stream', buffer });
  }

  /** The numbers of the lines that have a mark behind them, and the first line in sight. */
  const marks = () =>
    dialog.field('Keys').evaluate((area) => {
      const { backgroundImage, backgroundPositionY, paddingTop, lineHeight } = getComputedStyle(area);
      const tops = backgroundImage === 'none' ? [] : backgroundPositionY.split(',');
      const [first, ...lines] = [area.scrollTop, ...tops].map(
        (top) => Math.round((parseFloat(top) - parseFloat(paddingTop)) / parseFloat(lineHeight)) + 1,
      );
      return { first, lines };
    });

  it('keeps a key list hidden, checks it, and loads one from a file', async () => {
    await dialog.open('ring');
    await dialog.sees('A list is stored');
    (await dialog.field('Keys').inputValue()).should.equal('');
    await dialog.field('Keys').fill('A0A1A2A3A4');
    (await dialog.errors()).should.eql(['The list holds no key yet.']);
    await dialog.done();
    (await dialog.isValid('ring')).should.be.false();

    await dialog.open('ring');
    const list = '# doors\nC0C1C2C3C4C5\nd0d1d2d3d4d5\n';
    const choosing = page.waitForEvent('filechooser');
    await dialog.press('Load a file');
    const buffer = Buffer.from(`\uFEFF${list.replaceAll('\n', '\r\n')}`, 'utf16le');
    await (await choosing).setFiles({ name: 'doors.keys', mimeType: 'text/plain', buffer });
    await dialog.sees('Keys in this list: 2');
    await dialog.done();
    (await dialog.isValid('ring')).should.be.true();
    (await dialog.saved('ring')).should.eql({
      id: 'ring',
      type: 'stronglink-keys',
      credentials: { keys: list },
    });
  });

  it('marks bad lines as they are typed, and keeps the ring valid', async () => {
    await dialog.open('ring');
    await dialog
      .field('Keys')
      .fill('112233445566,--front door\nA0A1A2A3A4\n\nB0B1B2B3B4B5 // till\n<b>x</b>');
    await dialog.sees('Keys in this list: 2');
    await dialog.sees('These lines are not keys, and are left out: 2, 5.');
    (await marks()).lines.should.eql([2, 5]);
    await dialog.done();
    (await dialog.isValid('ring')).should.be.true();
  });

  it('shows the first bad line of a long file', async () => {
    await dialog.open('ring');
    const lines = Array.from({ length: 300 }, (_, at) => (at === 199 ? 'oops' : `${at}`.padStart(12, 'A')));
    await load('long.dic', Buffer.from(lines.join('\r\n')));
    await dialog.sees('Keys in this list: 299');
    (await marks()).should.eql({ first: 197, lines: [200] });
    await dialog.done();
  });

  it("loads Proxmark's binary key file, and keeps the list when a file is none", async () => {
    await dialog.open('ring');
    await load('hf-mf-01020304-key.bin', Buffer.from('A0A1A2A3A4A5'.padEnd(384, 'F'), 'hex'));
    await dialog.sees('Keys in this list: 2');
    (await marks()).lines.should.eql([]);
    await load('hf-mf-01020304-dump.bin', Buffer.alloc(1024));
    await dialog.sees('not the size of a Proxmark key file');
    await dialog.done();
    (await dialog.saved('ring')).credentials.should.eql({ keys: 'A0A1A2A3A4A5\nFFFFFFFFFFFF\n' });
  });
}
