export { limitTables } from '@moped/bdd';
