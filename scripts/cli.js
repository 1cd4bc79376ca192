// Runs the command line from a checkout, building it first.
await import('./build.js');
await import('../dist/flow/cli/main.js');
