/** The one spelling in which an address is stored and compared. PostgreSQL would refuse a NUL. */
export function normalizeEmail(email: string): string {
  return email.trim().toLowerCase().normalize("NFC").replaceAll("\0", "\uFFFD").toWellFormed();
}
