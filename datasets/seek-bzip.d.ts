declare module 'seek-bzip' {
  interface Input {
    readByte(): number;
    read(target: Buffer, offset: number, length: number): number;
    eof(): boolean;
  }
  const bzip: { decode(input: Input, output: { writeByte(byte: number): void }, multistream: boolean): void };
  export default bzip;
}
