import 'should';
import { scripts } from '../../package.json';
import { filesIn, read } from '../docs/pages';

describe('npm run test:exhaustive', () => {
  it('names every file that reads its variable', () => {
    const named = scripts['test:exhaustive'].match(/test\/\S+/g);
    // dialogs.test.ts keeps its parts in dialogs/.
    const isNamed = (file) =>
      named.some((path) => file === path || file.startsWith(`${path.replace(/\.test\.ts$/, '')}/`));
    const withVariant = filesIn('test', '.ts')
      .filter((file) => /env\.STRONGLINK_EXHAUSTIVE/.test(read(file)))
      .map((file) => file.replaceAll('\\', '/'));
    withVariant.should.containEql('test/operations/purse/cuts.test.ts');
    withVariant.filter((file) => !isNamed(file)).should.eql([]);
  });
});
