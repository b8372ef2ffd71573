// What a reader without GET_VERSION may take from earlier visits and from the message, and what not.
import { lockBlocks, read, write } from '../operations/actions';
import { formatting } from '../operations/ndef/support';
import { hex, pattern, rigWith } from '../support/pairs';
import { closeRigs, failureOf } from '../support/rig';

const uid = '04A1A2A3A4A5A6';

for (const model of ['SL500L', 'SL025']) {
  describe(`on an ${model}`, () => {
    afterEach(closeRigs);

    describe('a copy with the UID of a chip that was seen before', () => {
      async function copyOf(original, tagType) {
        const on = await rigWith({ model, tagType: original, uid });
        await read(on, 16);
        on.simulator.remove();
        const { memory } = on.simulator.place({ tagType, uid });
        return { ...on, page: (page) => memory.subarray(page * 4, page * 4 + 4) };
      }

      it('takes no data into its locks', async () => {
        const on = await copyOf('ntag216', 'ntag213');
        (await failureOf(write(on, 40, 'FFFFFFFF'))).code.should.equal('NEEDS_CONFIRM');
        on.page(40).should.eql(hex('000000BD'));
      });

      it('is formatted to its own size', async () => {
        const on = await copyOf('MF0UL11', 'MF0UL21');
        await on.changing(formatting(true));
        on.page(3).should.eql(hex('E1101000'));
      });

      it('is locked by its own bits', async () => {
        const on = await copyOf('ntag203', 'ntag213');
        await lockBlocks(on, 16, 4);
        on.page(40).should.eql(hex('030000BD'));
      });
    });

    describe('a blank MF0UL21 that hides its pages from 16 on', () => {
      const hide = (on) => on.chip.memory.set([16, 0x80], 37 * 4 + 3);

      it('is not formatted as a plain Ultralight if it was seen whole', async () => {
        const on = await rigWith({ model, tagType: 'MF0UL21' });
        await write(on, 16, pattern(4));
        hide(on);
        const { message } = await on.refused('UNSUPPORTED', () => on.changing(formatting(true)));
        message.should.match(/seen with the pages of a .*MF0UL21/);
      });

      it('nor if the message has a password for it', async () => {
        const on = await rigWith({ model, tagType: 'MF0UL21' });
        hide(on);
        const own = hex('C0FFEE42');
        const format = () => on.changing(formatting(true), { keys: { keys: [own], own } });
        (await on.refused('UNSUPPORTED', format)).message.should.match(/key given has opened no more/);
      });

      it('is otherwise warned of, before confirm is given', async () => {
        const on = await rigWith({ model, tagType: 'MF0UL21' });
        hide(on);
        const { message } = await on.refused('NEEDS_CONFIRM', () => on.changing(formatting(false)));
        message.should.match(/size of 48 bytes.*password hides all from page 16/);
      });
    });
  });
}
