import { basename } from 'node:path';
import { version } from '../../package.json';
import { ERROR_CODES } from '../../src/base/errors';
import { elementsOf, filesIn, PAGES, read, textOf } from './pages';

const TROUBLESHOOTING = 'docs/troubleshooting.md';
const NODE_REDS_OWN = [
  'Import → Examples',
  'Deploy',
  'Done',
  '+',
  'debug',
  'Security',
  'Configuration nodes',
];

const wordsIn = (part) => (typeof part === 'string' ? [part] : Object.values(part).flatMap(wordsIn));
const labels = filesIn('locales/en-US', '.json').flatMap((file) => wordsIn(JSON.parse(read(file))));
const examples = filesIn('examples', '.json');

describe('what the docs quote of the product', () => {
  for (const page of [...filesIn('docs/guides', '.md'), TROUBLESHOOTING]) {
    it(`${page} sets in bold only labels, the nodes of its examples, and warnings`, async () => {
      const used = examples.filter((file) => read(page).includes(`\`${basename(file, '.json')}\``));
      const names = used.flatMap((file) => JSON.parse(read(file)).map(({ name }) => name));
      const known = [...labels, ...names, ...NODE_REDS_OWN];
      const isWarning = (text) => text.split(' ').length > 5;
      const bold = (await elementsOf(page, 'strong')).map(textOf);
      bold.should.not.be.empty();
      bold.filter((text) => !known.includes(text) && !isWarning(text)).should.eql([]);
    });
  }

  it('the statuses in the headings of Troubleshooting are real', async () => {
    const headings = (await elementsOf(TROUBLESHOOTING, 'heading')).map(textOf).join();
    const statuses = [...headings.matchAll(/"(.+?)"/g)].map(([, status]) => status);
    statuses.should.not.be.empty();
    statuses.filter((status) => !labels.includes(status)).should.eql([]);
  });

  it('the errors in Troubleshooting stand in the source, all parts in one file', async () => {
    const sources = [...filesIn('src', '.ts').map(read), ...labels];
    const quotes = (await elementsOf(TROUBLESHOOTING, 'blockquote')).map(textOf);
    const isIn = (source, quote) => quote.split(/…:?/).every((part) => source.includes(part.trim()));
    quotes.should.not.be.empty();
    quotes.filter((quote) => !sources.some((source) => isIn(source, quote))).should.eql([]);
  });

  it('Errors gives each code with its status', async () => {
    const { error } = JSON.parse(read('locales/en-US/status.json')).stronglink;
    const rows = (await elementsOf('docs/errors.md', 'tableRow')).map(({ children }) => children.map(textOf));
    for (const code of ERROR_CODES) rows.find(([first]) => first === code)[1].should.equal(error[code]);
  });

  it('Nodes lists every example', () => {
    const page = read('docs/nodes.md');
    examples.filter((file) => !page.includes(`\`${basename(file, '.json')}\``)).should.eql([]);
  });

  it("the file to install is this version's", () => {
    const versions = PAGES.flatMap((page) => read(page).match(/(?<=stronglink-)[\d.]+(?=\.tgz)/g) ?? []);
    [...new Set(versions)].should.eql([version]);
  });
});
