/** The register interface of a Verilated platform, reached through the program's standard input and output. */
import readline from 'node:readline';
import { execa } from 'execa';
import { ADDRESS_BITS, type RegisterName, registerWords, WORD_BITS } from '../../rtl/platform/registers.js';
import { ToolError } from '../errors.js';

export const BUS_WIDTHS: Readonly<Record<string, number>> = {
  rst_n: 1,
  address: ADDRESS_BITS,
  write: 1,
  write_data: WORD_BITS,
  read_data: WORD_BITS,
};

export interface Bus {
  write(name: RegisterName, value: number): void;
  read(name: RegisterName): Promise<number>;
  run(cycles: number): void;
  close(): Promise<void>;
}

/** Starts the program and resets the platform. The program ends with its input, so it cannot outlive this process. */
export function openBus(program: string, signal?: AbortSignal): Bus {
  // In a session of its own, a Ctrl-C reaches it only through `signal`, and so is not mistaken for its failure.
  const child = execa(program, {
    reject: false,
    buffer: false,
    stderr: 'ignore',
    detached: true,
    cancelSignal: signal,
  });
  const lines = readline.createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const send = (...commands: string[]): void => {
    if (child.stdin.writable) child.stdin.write(`${commands.join('\n')}\n`);
  };

  async function readWord(address: number): Promise<number> {
    send(`set address ${address.toString(16)}`, 'run 1', 'print read_data');
    const { value: line = '' } = await lines.next();
    if (line.startsWith('value: ')) return Number.parseInt(line.slice('value: '.length), 2);
    signal?.throwIfAborted();
    child.kill();
    throw new ToolError(`The simulation of the platform ended early: ${line || (await child).shortMessage}`);
  }

  send('run 2', 'set rst_n 1');
  return {
    write(name, value): void {
      for (const { address, low } of registerWords(name)) {
        const word = Math.floor(value / 2 ** low) % 2 ** WORD_BITS;
        send(`set address ${address.toString(16)}`, `set write_data ${word.toString(16)}`, 'set write 1', 'run 1');
      }
      send('set write 0');
    },
    async read(name): Promise<number> {
      let value = 0;
      for (const { address, low } of registerWords(name)) value += (await readWord(address)) * 2 ** low;
      return value;
    },
    run: (cycles) => send(`run ${cycles}`),
    async close(): Promise<void> {
      child.stdin.end();
      await child;
    },
  };
}
