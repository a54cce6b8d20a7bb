// Requests to the server, whose failures come back as sentences for the planner.

export class Refusal extends Error {
  constructor(status, faults) {
    super(faults.join("\n"));
    Object.assign(this, { status, faults });
  }
}

export async function request(url, options = {}) {
  let response;
  try {
    response = await fetch(url, { ...options, headers: { Accept: "application/json", ...options.headers } });
    if (response.ok) return await response.json();
  } catch {
    throw new Refusal(0, ["The server can't be reached. Check that HICATS is running, then try again."]);
  }
  const problem = await response.json().catch(() => ({}));
  throw new Refusal(response.status, problem.faults ?? [`The server answered ${response.status}.`]);
}
