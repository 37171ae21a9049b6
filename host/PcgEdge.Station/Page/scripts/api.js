// Calls to the station. A failure is a Refusal whose code has a sentence under "error.".

export class Refusal extends Error {
  constructor(code, detail) {
    super(code);
    this.code = code;
    this.detail = detail;
  }
}

async function call(method, path, body) {
  const isJson = body !== undefined && !(body instanceof FormData);
  let response;
  try {
    response = await fetch(path, { method, body: isJson ? JSON.stringify(body) : body, headers: isJson ? { 'Content-Type': 'application/json' } : {} });
  } catch {
    throw new Refusal('offline');
  }

  const answer = await response.json().catch(() => null);
  if (response.status === 401) {
    location.reload();
  }
  if (!response.ok) {
    throw new Refusal(answer?.error ?? 'failed', answer?.detail);
  }
  return answer;
}

export const get = (path) => call('GET', path);
export const post = (path, body) => call('POST', path, body);
export const put = (path, body) => call('PUT', path, body);
export const remove = (path) => call('DELETE', path);
