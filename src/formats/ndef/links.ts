// Whether a bare string is meant as a link, and how that link is spelled. "Note: call back" and "shelf:12" are not.
import { canBeUrl, URL_PREFIXES } from './well-known';

/** Takes what follows the colon. Undefined where its spaces show it to be a sentence. */
type Speller = (rest: string) => string | undefined;

const escaped = (text: string): string => text.replace(/\s/g, encodeURIComponent);

/** The head loses its spaces if it has this shape, and what follows `end` has them escaped. */
function headAndTail(shape: RegExp, end: RegExp): Speller {
  return (rest) => {
    const at = rest.search(end);
    const [head, tail] = at < 0 ? [rest, ''] : [rest.slice(0, at), rest.slice(at)];
    if (/\s/.test(head) && !shape.test(head)) return undefined;
    return head.replace(/\s/g, '') + escaped(tail);
  };
}

const NUMBER = /^[\d\s+().,/*#-]+$/;
const call = headAndTail(NUMBER, /[;?]/);
const message = headAndTail(NUMBER, /[:;?&]/);
const withQuery = headAndTail(/^$/, /\?/);
const mail: Speller = (rest) => withQuery(rest.replace(/^[^?]*/, (to) => to.replace(/,\s+/g, ',')));
const search: Speller = (rest) => (/^search:/.test(rest) ? escaped(rest) : withQuery(rest));

/** For a scheme that is also an everyday word, as in "tag:12". */
function shaped(shape: RegExp): Speller {
  return (rest) => (shape.test(rest) ? escaped(rest) : undefined);
}

/** A space in the path counts only where that ends in a file's name. */
const hierarchical: Speller = (rest) =>
  /^\/\/[^\s/]*\/[^?#]*\.[a-z]\w{1,4}$/i.test(rest) && !/\/\s/.test(rest) ? escaped(rest) : withQuery(rest);

function each(schemes: string, speller: Speller): [string, Speller][] {
  return schemes.split(' ').map((scheme) => [scheme, speller]);
}

/** The schemes that do without `//`. */
const SPELLERS = new Map([
  ...each(URL_PREFIXES.flatMap((prefix) => /^\w+(?=:$)/.exec(prefix) ?? []).join(' '), withQuery),
  ...each('acct doi h323 iax jabber magnet stun stuns xmpp', withQuery),
  ...each('bitcoin bitcoincash dogecoin ethereum lightning litecoin monero nostr solana', withQuery),
  ...each('gtalk msteams sgnl threema tg viber whatsapp ymsgr zoommtg zoomus', withQuery),
  ...each('itms itms-apps ms-settings ms-windows-store openpgp4fpr otpauth upi webcal', withQuery),
  ...each('tel fax callto skype facetime facetime-audio telprompt', call),
  ...each('sms smsto mms mmsto imessage', message),
  ...each('spotify deezer tidal', search),
  ['mailto', mail],
  ['geo', headAndTail(/^[\d\s.,+-]+$/, /[;?]/)],
  ['google.navigation', shaped(/^q=/)],
  ['maps', shaped(/^\??\w+=/)],
  ['data', shaped(/^\w+\/[\w.+-]+(;[\w=.-]+)*,/)],
  ['did', shaped(/^[a-z0-9]+:\S+$/)],
  ['tag', shaped(/^[\w.@-]+,\d{4}[\d-]*:\S*$/)],
  ['intent', shaped(/#Intent;/)],
  ['matrix', shaped(/^(u|r|roomid)\/\S+$/)],
]);

/** The link that a phone would open, or undefined for a text. */
export function linkOf(text: string): string | undefined {
  const [, scheme, rest] = /^([a-z][a-z0-9+.-]*):(\S.*)$/i.exec(text) ?? [];
  if (!rest || !canBeUrl(text)) return undefined;
  const speller = /^\/\/./.test(rest) ? hierarchical : SPELLERS.get(scheme.toLowerCase());
  const spelt = speller?.(rest);
  return spelt && `${scheme}:${spelt}`;
}
