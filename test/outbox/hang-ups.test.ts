import { HangUps } from '../../src/outbox/hang-ups';

describe('hang-ups', () => {
  const suspect = (hadWorked) => ({ topic: 'left', event: { payload: '{}' }, hadWorked });
  function strikesUntilBarred(hangUps, hadWorked) {
    let strikes = 0;
    for (; !hangUps.barred.has('left'); strikes++) hangUps.judge(suspect(hadWorked));
    return strikes;
  }

  it('bar a topic at the third in a row, or the tenth where nothing else gets through', () => {
    const hangUps = new HangUps();
    for (let strike = 1; strike <= 2; strike++) hangUps.judge(suspect(true));
    hangUps.taken('left');
    [strikesUntilBarred(hangUps, true), strikesUntilBarred(new HangUps(), false)].should.eql([3, 10]);
  });

  it('let a topic go first again when a broker that took nothing at all recovers', () => {
    for (const hadWorked of [false, true]) {
      const hangUps = new HangUps();
      strikesUntilBarred(hangUps, hadWorked);
      [hangUps.brokerWorks(), hangUps.barred.has('left')].should.eql([!hadWorked, hadWorked]);
    }
  });

  it('make a topic pause ever longer, up to five minutes, until the broker has been away', () => {
    const hangUps = new HangUps();
    strikesUntilBarred(hangUps, true);
    const pauses = [false, ...Array(9).fill(true)].map((isWorking) => {
      hangUps.retry(isWorking);
      strikesUntilBarred(hangUps, true).should.equal(1);
      return hangUps.retryAfter / 1000;
    });
    pauses.should.eql([2, 4, 8, 16, 32, 64, 128, 256, 300, 300]);
    hangUps.brokerWasAway();
    [hangUps.barred.size, hangUps.retryAfter].should.eql([0, 2000]);
  });
});
