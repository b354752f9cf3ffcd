const UNAVAILABLE_CODES = [
  /^(ECONN(REFUSED|RESET|ABORTED)|EPIPE|ETIMEDOUT|E(HOST|NET)UNREACH|ENOTFOUND|EAI_AGAIN)$/,
  /^SQLITE_(BUSY|CANTOPEN|FULL|IOERR)/,
  // PostgreSQL: connection faults, lack of resources, shutdowns and timeouts, a standby that cannot write.
  /^(080..|53...|57...|25P03|25006)$/,
];

// pg gives these no code.
const UNAVAILABLE_MESSAGE =
  /^(Connection terminated|timeout expired|timeout exceeded when trying to connect|Client has encountered a connection error)/;

/** Whether a query failed because the database is away or overloaded, so that a retry may work: a 503. */
export function isDatabaseUnavailable(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  return (
    UNAVAILABLE_CODES.some((pattern) => pattern.test(codeOf(error))) ||
    UNAVAILABLE_MESSAGE.test(error.message) ||
    isDatabaseUnavailable(error.cause)
  );
}

export function isUniqueViolation(error: unknown): boolean {
  return error instanceof Error && ["SQLITE_CONSTRAINT_UNIQUE", "23505"].includes(codeOf(error));
}

function codeOf(error: Error): string {
  return "code" in error ? String(error.code) : "";
}
