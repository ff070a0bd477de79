/** Bad input from the user. The command line prints the message alone and exits with status 2. */
export class UsageError extends Error {}
