// Asking the server for JSON.

/** The server answered, and said no. */
export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {string} detail
   */
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }
}

/**
 * Gets, or with a body posts.
 * @template T
 * @param {string} address
 * @param {URLSearchParams} [body]
 * @returns {Promise<T>}
 */
export async function ask(address, body) {
  const headers = { Accept: "application/json" };
  const response = await fetch(address, { method: body ? "POST" : "GET", headers, body });
  if (response.ok) return response.json();
  const problem = await response.json().catch(() => ({}));
  throw new Refusal(response.status, problem.detail ?? response.statusText);
}
