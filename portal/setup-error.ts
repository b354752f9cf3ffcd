/** A mistake that whoever runs the portal can put right. Print its message, without a stack. */
export class SetupError extends Error {
  override name = "SetupError";
}
