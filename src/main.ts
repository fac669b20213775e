#!/usr/bin/env node
import { type Command, commands } from './commands.ts';
import { StartupError } from './config.ts';
import { VERSION } from './version.ts';

function usage(): string {
  const lines = Object.entries(commands).map(([name, { summary }]) => `  ${name.padEnd(12)}${summary}`);
  return [
    'Usage: trialbounds [command]',
    '',
    ...lines,
    '',
    'Settings are environment variables: see docs/operations.md.',
  ].join('\n');
}

async function main([name = 'serve', ...rest]: string[]): Promise<void> {
  if (name === '--version') return console.log(VERSION);
  if (name === '--help' || name === '-h') return console.log(usage());
  const command: Command | undefined = Object.hasOwn(commands, name) ? commands[name] : undefined;
  if (!command) throw new StartupError(`"${name}" is not a command.\n\n${usage()}`);
  await command.run(rest);
}

try {
  await main(process.argv.slice(2));
} catch (error) {
  console.error(error instanceof StartupError ? `trialbounds: ${error.message}` : error);
  process.exit(1);
}
