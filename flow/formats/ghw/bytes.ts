/** The numbers and marks of a GHW file. */
import { InputError } from '../../errors.js';

export class Bytes {
  constructor(
    private readonly file: string,
    private readonly buffer: Buffer,
    public at = 0,
  ) {}

  get isAtEnd(): boolean {
    return this.at >= this.buffer.length;
  }

  fail(problem: string): never {
    throw new InputError(`${this.file}: not valid GHW at byte ${this.at}: ${problem}.`);
  }

  take(count: number): Buffer {
    if (this.at + count > this.buffer.length) this.fail('the file ends too early');
    this.at += count;
    return this.buffer.subarray(this.at - count, this.at);
  }

  peek(): number | undefined {
    return this.buffer[this.at];
  }

  byte(): number {
    return this.buffer[this.at++] ?? this.fail('the file ends too early');
  }

  /** Such as `HIE`, which begins a section. */
  mark(): string {
    return this.take(4).toString('latin1', 0, 3);
  }

  expect(mark: string): void {
    if (this.mark() !== mark) this.fail(`expected ${mark}`);
  }

  count(): number {
    return this.take(4).readUInt32LE();
  }

  time(): number {
    return Number(this.take(8).readBigInt64LE());
  }

  /** LEB128. */
  number(isSigned = false): number {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = this.byte();
      if (byte < 128) return value + scale * (isSigned && byte >= 64 ? byte - 128 : byte);
      value += scale * (byte - 128);
    }
  }
}
