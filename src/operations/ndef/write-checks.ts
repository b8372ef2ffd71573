export * from '../../memory/write-checks';
