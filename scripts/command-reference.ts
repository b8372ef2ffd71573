// Writes docs/commands.md from the command tables: `npm run docs`.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { hexNumber } from '../src/base/bytes';
import { MAX_COMMANDS } from '../src/operations/command';
import type { Command, Fields, Protocol } from '../src/protocol/command';
import type { Field } from '../src/protocol/fields';
import { PROTOCOLS } from '../src/protocol/protocols';
import { formatPage, table } from './markdown';

export const PAGE = join(__dirname, '..', 'docs', 'commands.md');

const INTRODUCTION = `<!-- Generated from src/protocol/commands by "npm run docs". Edit the tables, not this page. -->

# Commands

The \`stronglink-command\` node sends any command of the reader. It is unguarded: it selects no tag, logs in to no
sector and asks for no \`confirm\`, so it can ruin a tag. The other nodes do all that for you.

| Call | \`msg.payload\` | Result |
|-|-|-|
| By name, or by the manual's name | \`{"command": "readBlocks", "block": 0, "count": 2}\` | The reply's fields: \`{"data": "0102030405060708"}\` |
| By code, in wire order | \`{"code": "33", "data": "00 02"}\` | \`{"status": 0, "data": "0102030405060708"}\` |
| Several, with nothing in between | \`[{"command": "request"}, {"command": "anticoll"}]\` | An array of results |

- Commands that build on each other (select, log in, read) belong in one array, or a poll may come between them.
  An array, as the payload or as \`command\`, holds up to ${MAX_COMMANDS}.
  All are checked before the first is sent, and an error stops the rest.
- By name, a refusal is \`NO_TAG\` or \`COMMAND_FAILED\`, with the status in \`msg.error.cause.status\`, and a command that
  the model lacks is \`UNSUPPORTED\`. By code, any status is a result.
- A poll leaves its card awake, where it ignores being woken. So on an SL500 a refused \`request\`, \`requestB\`,
  \`resetCard\` or \`resetDesfire\` for all cards is sent once more, if it was called by name.
- By name, an SL500F is first put in the mode that the command needs. By code, send \`setMode\` yourself.
- \`transceive\` by name goes to the tag that is there, which an SL500F first finds and selects. After a tag command or
  \`setMode\` of your own that succeeded, with no poll or operation since, it goes on from there.
- Bytes are hex, a Buffer or a byte array; \`encoding\` applies to \`data\`. Numbers are decimal or \`0x\`.
- A field marked _secret_ is masked in traces and left out of results. \`key\` is taken from the message only.
- **Resent** says whether a command is sent again after a lost reply; one that is not gives \`OUTCOME_UNKNOWN\`.
- **Permanent** marks commands that can never be undone. A plain write to a trailer, or to a lock, OTP or counter page,
  may be permanent too.

[Protocols](protocols.md) has the frames, and says which layouts no manual confirms.`;

const CALLING_NOTES = { never: 'No reply.', maybe: 'May not reply.' };

function describeField([name, { kind, description, fallback, secret }]: [string, Field<unknown>]): string {
  // A record's parts are fields of the result themselves.
  if (kind === 'record') return description;
  const usual = fallback === undefined ? '' : `; default ${JSON.stringify(fallback).replaceAll('"', '')}`;
  return `\`${name}\`: ${description}${usual}${secret ? '; _secret_' : ''}`;
}

function describeFields(fields: Fields): string {
  return Object.entries(fields).map(describeField).join('<br>');
}

function describePurpose({ summary, permanent, success, answered }: Command): string {
  const sentences = [
    `${summary}.`,
    permanent && '**Permanent.**',
    success !== undefined && `Success is status ${hexNumber(success)}.`,
    answered && CALLING_NOTES[answered],
  ];
  return sentences.filter(Boolean).join(' ');
}

function commandTable(rows: [string, Command][], codeLength: number): string {
  return table(
    ['Name', 'Code', 'Purpose', 'Request', 'Reply', 'Resent'],
    rows.map(([name, row]) => [
      `\`${name}\`${row.alias ? `<br>\`${row.alias}\`` : ''}`,
      hexNumber(row.code, 2 * codeLength),
      describePurpose(row),
      describeFields(row.request),
      describeFields(row.reply),
      row.effect === 'changes' ? 'no' : 'yes',
    ]),
  );
}

/** The commands of a family, under a heading for each set of models that has them. */
function familySection({ name, models, commands, framing, statuses }: Protocol): string {
  const groups = new Map<string, [string, Command][]>();
  for (const [commandName, row] of Object.entries(commands)) {
    const owners = (row.models ?? models).join(', ');
    groups.set(owners, [...(groups.get(owners) ?? []), [commandName, row]]);
  }
  const meanings = Object.entries(statuses).map(([status, text = '']) => [hexNumber(Number(status)), text]);
  return [
    `## ${name} family`,
    ...[...groups].flatMap(([owners, rows]) => [`### On ${owners}`, commandTable(rows, framing.codeLength)]),
    `### ${name} statuses`,
    table(['Status (hex)', 'Meaning'], [['00', 'success'], ...meanings]),
  ].join('\n\n');
}

export function commandReference(): Promise<string> {
  return formatPage(PAGE, [INTRODUCTION, ...PROTOCOLS.map(familySection)]);
}

if (require.main === module) void commandReference().then((page) => writeFile(PAGE, page));
