export const DEMO_PASSWORD = "waymark-demo";

export const DEMO_ACCOUNTS = [
  { email: "member@example.org", name: "Émile Lefèvre", memberId: 1, staff: false, is: "member 1" },
  {
    email: "frozen@example.org",
    name: "Siobhán O’Rourke",
    memberId: 2,
    staff: false,
    is: "member 2, whose account is frozen",
  },
  { email: "both@example.org", name: "Søren Weiß", memberId: 3, staff: true, is: "member 3, and staff" },
  { email: "staff@example.org", name: "Marta Okafor", memberId: null, staff: true, is: "staff only" },
] as const;

/** The accounts as the server and the command print them. */
export function describeDemoAccounts(): string {
  const lines = DEMO_ACCOUNTS.map(({ email, is }) => `  ${email.padEnd(20)}${is}`);
  return [`Demo accounts, all with the password ${DEMO_PASSWORD}:`, ...lines].join("\n");
}
