export { parseCaida } from './formats/caida.js';
