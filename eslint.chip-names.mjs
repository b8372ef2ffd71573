// Keeps the names of chips out of code that should ask a row of the chip table what a chip has.
const STEMS =
  'mifare-|ntag[-\\d]|MF0UL|sr176|sr[it]x?\\d|at88rf|shc1102|icode-|tag-it|srf55v|st25dv|m24lr|mb89r';
const NAME = `/^(${STEMS})[-\\w]*$/`;

export const noChipNames = {
  'no-restricted-syntax': [
    'error',
    {
      selector: `Literal[value=${NAME}], TemplateElement[value.raw=${NAME}], Identifier[name=${NAME}]`,
      message: 'Do not name a chip here. Give its row in src/tags/rows a property, and ask for that.',
    },
  ],
};
