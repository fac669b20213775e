// The commands of the `trialbounds` program. Each loads its code only when it runs.
import { readConfig, StartupError } from './config.ts';

export interface Command {
  summary: string;
  run(args: string[]): Promise<void>;
}

export const commands: Record<string, Command> = {
  serve: {
    summary: 'Run the HTTP service (the default).',
    async run(args: string[]): Promise<void> {
      if (args.length > 0)
        throw new StartupError('serve takes no arguments; settings are environment variables.');
      const { serve } = await import('./serve.ts');
      await serve(readConfig(process.env));
    },
  },
  validate: {
    summary: 'Check this copy, or the service at a URL, against reference figures: [URL] [--out FILE].',
    async run(args: string[]): Promise<void> {
      const { validate } = await import('./validate/command.ts');
      await validate(args);
    },
  },
  tables: {
    summary: 'Rerun published simulations, ours beside theirs: [NAME ...] [--replicates N] [--seed N].',
    async run(args: string[]): Promise<void> {
      (await import('./commands/tables.ts')).tablesCommand(args);
    },
  },
  worker: {
    summary: 'Run simulation chunks from the PostgreSQL queue, and serve no requests.',
    async run(args: string[]): Promise<void> {
      if (args.length > 0)
        throw new StartupError('worker takes no arguments; settings are environment variables.');
      await (await import('./commands/worker.ts')).work(readConfig(process.env));
    },
  },
  backup: {
    summary: 'FILE: write the SQLite store to a new file, even while it is in use.',
    async run(args: string[]): Promise<void> {
      await (await import('./commands/store.ts')).backupCommand(args, readConfig(process.env));
    },
  },
  'verify-trials': {
    summary: '[ID [HASH]]: check the hashes of the trials in the store, and compute their bounds again.',
    async run(args: string[]): Promise<void> {
      await (await import('./commands/verify-trials.ts')).verifyCommand(args, readConfig(process.env));
    },
  },
  'copy-store': {
    summary: 'FILE: copy a SQLite store into DATABASE_URL, to move to PostgreSQL or to restore a backup.',
    async run(args: string[]): Promise<void> {
      await (await import('./commands/store.ts')).copyCommand(args, readConfig(process.env));
    },
  },
};
