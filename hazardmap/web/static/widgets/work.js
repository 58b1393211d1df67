// Slow work on the server: its progress, a way to cancel it, and patience when the server is busy.
import { get, send } from "../core/api.js";
import { byId, h, put } from "../core/dom.js";
import { lang, say } from "../core/state.js";
import { button } from "./controls.js";

const POLL_MS = 600;
const AUTOMATIC_RETRIES = 5;
const BUSY = 503;

export const wasCancelled = (error) => error.name === "AbortError";
const randomId = () => [...crypto.getRandomValues(new Uint32Array(4))].map((part) => part.toString(36)).join("-");

function stageOf({ state, ahead, rows }) {
  if (state === "waiting" && ahead) return say(`Waiting, with ${ahead} ahead…`, `En espera, con ${ahead} por delante…`);
  if (state === "waiting") return say("Waiting for its turn…", "Esperando su turno…");
  if (rows) return `${rows.toLocaleString(lang)} ${say("rows done", "filas listas")}`;
  return say("Working…", "Trabajando…");
}

class Job {
  constructor(title, controller) {
    this.signal = controller.signal;
    this.stage = h("small", { role: "status" });
    this.bar = h("progress", { max: 1, "aria-label": title });
    this.retry = button(say("Try again now", "Reintentar ahora"), null, { class: "primary", hidden: true });
    const cancel = button(say("Cancel", "Cancelar"), () => controller.abort());
    const actions = h("div", { class: "row" }, this.retry, cancel);
    this.element = h("div", { class: "job" }, h("b", null, title), this.bar, this.stage, actions);
  }

  show(progress) {
    put(this.stage, stageOf(progress));
    if (typeof progress.fraction === "number") this.bar.value = progress.fraction;
    else this.bar.removeAttribute("value");
  }

  async attempt(request, read) {
    const id = randomId();
    let timer;
    const poll = async () => {
      const progress = await get(`progress/${id}`).catch(() => null);
      if (!timer) return;
      if (progress && progress.state !== "unknown") this.show(progress);
      timer = setTimeout(poll, POLL_MS);
    };
    this.show({});
    timer = setTimeout(poll, POLL_MS);
    try {
      return await read(await send(request, { signal: this.signal, headers: { "Progress-Id": id } }));
    } finally {
      clearTimeout(timer);
      timer = null;
    }
  }

  // Ends after `seconds`, if given, or when the user retries or cancels.
  async pause(seconds) {
    const busy = say("The server is busy with other requests.", "El servidor está ocupado con otras solicitudes.");
    const next = seconds
      ? say(`We will try again in ${seconds} s.`, `Volveremos a intentarlo en ${seconds} s.`)
      : say("Please try again in a few minutes.", "Inténtelo de nuevo en unos minutos.");
    put(this.stage, `${busy} ${next}`);
    [this.bar.hidden, this.retry.hidden] = [true, false];
    let timer;
    await new Promise((resume) => {
      this.retry.onclick = this.signal.onabort = resume;
      if (seconds) timer = setTimeout(resume, seconds * 1000);
    });
    clearTimeout(timer);
    [this.bar.hidden, this.retry.hidden] = [false, true];
  }
}

// Sends a request and gives what `read` makes of its response. Aborting `controller` cancels it, as the user can.
export async function work(title, request, { read = (response) => response.json(), controller } = {}) {
  const job = new Job(title, controller ?? new AbortController());
  byId("work").append(job.element);
  try {
    for (let tries = 0; ; tries++) {
      try {
        return await job.attempt(request, read);
      } catch (error) {
        if (error.status !== BUSY) throw error;
        await job.pause(tries < AUTOMATIC_RETRIES ? error.retryAfter : null);
      }
    }
  } finally {
    job.element.remove();
  }
}

// A failure stays where its progress was, until it is closed or another replaces it.
export function showFailure(title, error) {
  clearFailure();
  const close = button(say("Close", "Cerrar"), clearFailure);
  const parts = [h("b", null, title), h("p", { role: "alert" }, error.message), h("div", { class: "row" }, close)];
  byId("work").append(h("div", { class: "job failed" }, parts));
}

export const clearFailure = () => byId("work").querySelector(".failed")?.remove();
