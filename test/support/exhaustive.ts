// Loaded first by npm run test:exhaustive, since not every shell can set a variable in a script.
process.env.STRONGLINK_EXHAUSTIVE = '1';
