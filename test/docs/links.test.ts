import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { scripts } from '../../package.json';
import { elementsOf, filesIn, PAGES, read, ROOT, textOf } from './pages';

/** As GitHub makes them. */
async function anchorsOf(page) {
  const slugs = (await elementsOf(page, 'heading')).map((heading) =>
    textOf(heading)
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );
  return slugs.map((slug, at) => {
    const earlier = slugs.slice(0, at).filter((other) => other === slug).length;
    return earlier ? `${slug}-${earlier}` : slug;
  });
}

async function linksOf(page) {
  const links = await elementsOf(page, 'link', 'image', 'definition');
  return links
    .filter(({ url }) => !/^[a-z]+:/.test(url))
    .map(({ url }) => {
      const [path, anchor] = url.split('#');
      return { page, url, anchor, target: path ? join(dirname(page), path) : page };
    });
}

describe('the README and the docs', () => {
  let links;
  before(async () => (links = (await Promise.all(PAGES.map(linksOf))).flat()));

  it('link only to files and headings that exist', async () => {
    const broken = [];
    for (const { page, url, anchor, target } of links) {
      const isThere =
        existsSync(join(ROOT, target)) && (!anchor || (await anchorsOf(target)).includes(anchor));
      if (!isThere) broken.push(`${page}: ${url}`);
    }
    links.length.should.be.above(PAGES.length);
    broken.should.eql([]);
  });

  it('list every page in the README, and show every picture', () => {
    const listed = links.filter(({ page }) => page === 'README.md').map(({ target }) => target);
    filesIn('docs', '.md')
      .filter((page) => !listed.includes(page))
      .should.eql([]);
    filesIn('docs', '.png')
      .filter((picture) => !links.some(({ target }) => target === picture))
      .should.eql([]);
  });

  it('name only source files and npm scripts that exist', () => {
    const missing = PAGES.flatMap((page) => {
      const named = (pattern) => [...read(page).matchAll(pattern)].map(([, name]) => name);
      const paths = named(/`((?:src|nodes|test|scripts|bench|bin|docs)\/[\w./-]*)`/g);
      return [
        ...paths.filter((path) => !existsSync(join(ROOT, path))),
        ...named(/npm run ([\w:-]+)/g).filter((script) => !(script in scripts)),
      ].map((name) => `${page}: ${name}`);
    });
    missing.should.eql([]);
  });
});
