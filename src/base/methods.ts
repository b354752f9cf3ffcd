/** Whether a request of this method only reads. */
export function isRead(method: string): boolean {
  return method === "GET" || method === "HEAD";
}
