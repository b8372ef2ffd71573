import { inVirtualTime } from '../../bench/reliability/virtual-time';
import { SCENARIOS, Workload } from '../../bench/reliability/workload';

const SEED = Number(process.env.STRONGLINK_SEED ?? 2);
const EXCHANGES = Number(
  process.env.STRONGLINK_EXCHANGES ?? (process.env.STRONGLINK_EXHAUSTIVE ? 3000 : 1500),
);

describe('random operations under random faults', () => {
  for (const scenario of SCENARIOS) {
    it(`agree with the tag: ${scenario.model}, ${scenario.tagType}`, () =>
      inVirtualTime(async () => {
        const workload = new Workload(scenario, SEED, 0.05);
        try {
          await workload.runUpTo(EXCHANGES);
        } finally {
          await workload.reader.close();
        }
        // Without successes, failures and faults of many kinds, the run would have shown nothing.
        const { success, ...failures } = workload.outcomes;
        success.should.be.above(EXCHANGES / 60);
        Object.keys(failures).length.should.be.above(1);
        Object.keys(workload.mischief.counts).length.should.be.above(10);
      }));
  }
});
