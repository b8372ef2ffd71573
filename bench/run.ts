// npm run bench [-- name …]
import { cpus } from 'node:os';
import { messageOf } from '../src/base/errors';
import { oneOf } from '../src/base/parse-values';
import { idleCpu, loading } from './speed/cost';
import { growth } from './speed/growth';
import { tapOnOtherFamilies, tapToMqtt, tapWhileSweeping } from './speed/latency';
import { tagLists } from './speed/lists';
import { backlog, tapThroughNode } from './speed/mqtt';
import { sl500 } from './speed/sl500';
import { purseDebit } from './speed/purse';
import { Stage } from './speed/stage';
import { tagInfo, wholeClassic } from './speed/throughput';

const BENCHMARKS = {
  info: tagInfo,
  classic: wholeClassic,
  purse: purseDebit,
  latency: tapToMqtt,
  families: tapOnOtherFamilies,
  sweep: tapWhileSweeping,
  sl500,
  mqtt: tapThroughNode,
  backlog,
  cpu: idleCpu,
  load: loading,
  growth,
  lists: tagLists,
};
const NAMES = Object.keys(BENCHMARKS) as (keyof typeof BENCHMARKS)[];

async function main(): Promise<void> {
  const chosen = process.argv.slice(2).map((name) => oneOf(NAMES)(name, 'A benchmark'));
  console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
  const stage = await Stage.start();
  try {
    for (const name of chosen.length > 0 ? chosen : NAMES) {
      console.log();
      await BENCHMARKS[name](stage);
      await stage.clear();
    }
  } finally {
    await stage.stop();
  }
}

main().catch((error: unknown) => {
  console.error(messageOf(error));
  process.exitCode = 1;
});
