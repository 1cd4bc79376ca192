import { type Command, InvalidArgumentError } from 'commander';
import { wholeNumber } from './options.js';

export interface PortOption {
  port: number;
}

export function addPortOption(command: Command): Command {
  const parse = (text: string): number => {
    const port = wholeNumber(0)(text);
    if (port > 65535) throw new InvalidArgumentError('A port is at most 65535.');
    return port;
  };
  return command.option(
    '--port <number>',
    'port on 127.0.0.1 to serve the dashboard on; 0 takes any free one',
    parse,
    0,
  );
}
