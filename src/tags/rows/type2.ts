import { NTAG_I2C_ROWS, NTAG_ROWS } from './ntag';
import { ULTRALIGHT_ROWS } from './ultralight';

/** A reader that cannot tell two chips of one map apart takes the first. */
export const TYPE2_ROWS = { ...ULTRALIGHT_ROWS, ...NTAG_ROWS, ...NTAG_I2C_ROWS };
