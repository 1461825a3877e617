// Starts the Go module, in the window and, with the same text, in each worker.
// With one thread, a collection that runs beside the program may not end for seconds, while the heap grows.
const newGo = () => Object.assign(new Go(), { env: { GODEBUG: "gcstoptheworld=1" } });
// The polyfill copies all memory each time it grows, so it gets 128 MB at once, which cost nothing until they are used.
// The collector is off until the program sets its own pace.
const runSlowly = (bytes) => {
  const go = newGo(), instance = new WebAssembly.Instance(new WebAssembly.Module(bytes), go.importObject);
  instance.exports.mem.grow(2048);
  go.env.GOGC = "off";
  return go.run(instance);
};
if (typeof document === "undefined") {
  addEventListener("message", ({ data: module }) => {
    const slow = module instanceof Uint8Array, go = newGo(); // the polyfill's modules cannot be posted
    if (slow) Object.assign(globalThis, { WebAssembly: polyfill(), rhoscope: { slow } });
    (slow ? runSlowly(module) : go.run(new WebAssembly.Instance(module, go.importObject))).finally(() => postMessage(null));
  }, { once: true });
} else {
  // Taken before anything changes the page, for "Download offline copy".
  const pristine = "<!DOCTYPE html>" + document.documentElement.outerHTML;
  // Only the fallback file has the polyfill, and it is used only where it must be.
  const fallback = typeof polyfill === "function", slow = fallback && typeof WebAssembly === "undefined";
  if (slow) globalThis.WebAssembly = polyfill();
  globalThis.rhoscope = { fallback, slow };
  const script = document.currentScript.textContent;
  const say = (text) => {
    Object.assign(document.getElementById("boot"), { textContent: text, hidden: false });
  };
  const fromBase85 = (text) => { // see base85 in build.go
    const space = text.indexOf(" "), codes = new TextEncoder().encode(text), words = new DataView(codes.buffer);
    const digits = new Uint8Array(256).map((_, code) => code - (code > 60 ? 36 : 35));
    const word = (i) =>
      Math.imul(((digits[codes[i]] * 85 + digits[codes[i + 1]]) * 85 + digits[codes[i + 2]]) * 85 + digits[codes[i + 3]], 85) +
      digits[codes[i + 4]] | 0;
    for (let from = space + 1, to = 0; from < codes.length; from += 5, to += 4) words.setInt32(to, word(from));
    return codes.subarray(0, Number(text.slice(0, space)));
  };
  // A Blob would send the bytes through another process. The last four bytes of gzip give the length.
  const gunzip = async (packed) => {
    const whole = new Uint8Array(new DataView(packed.buffer).getUint32(packed.length - 4, true));
    const source = new ReadableStream({ start(stream) { stream.enqueue(packed); stream.close(); } });
    const reader = source.pipeThrough(new DecompressionStream("gzip")).getReader();
    for (let at = 0, part; !(part = await reader.read()).done; at += part.value.length) whole.set(part.value, at);
    return whole.buffer;
  };
  // The unpacked bytes are freed at once, since the collector might leave them for as long as the page is open.
  const unpack = async () => {
    const streams = await gunzip(fromBase85(document.getElementById("module").textContent)), bytes = joinModule(streams);
    streams.transfer?.(0);
    if (slow) return bytes;
    const module = await WebAssembly.compile(bytes);
    bytes.buffer.transfer?.(0);
    return module;
  };
  const start = async () => {
    // The first worker starts while the module is unpacked. If it cannot, the page finds out and says so.
    const worker = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
    let first;
    try {
      first = new Worker(worker);
      first.onerror = () => { first = rhoscope.first = undefined; };
    } catch {}
    const module = await unpack();
    first?.postMessage(module);
    Object.assign(rhoscope, { module, pristine, worker, first });
    const go = newGo();
    await (slow ? runSlowly(module) : go.run(await WebAssembly.instantiate(module, go.importObject)));
    say("Rhoscope has stopped, probably for lack of memory. Copy any text you need from its box, then reload.");
  };
  if (typeof WebAssembly === "undefined") {
    say("Rhoscope needs WebAssembly, which is switched off in this browser. That is usually a policy that disables " +
      "JavaScript's JIT compiler. The file rhoscope-fallback.html gives the same results without it, though slowly: " +
      "ask whoever gave you this page for it. For full speed, ask your IT department to allow WebAssembly for this page " +
      "(in Chrome and Edge, the policy JavaScriptJitAllowedForSites), or try another browser. Neither file makes network requests.");
  } else {
    say(slow ? "Starting without WebAssembly, which is switched off in this browser. This is slow…" : "Starting…");
    start().catch((error) => say("Rhoscope could not start (" + error.message + "). It needs a browser from mid-2023 or later, " +
      "with WebAssembly allowed, and an undamaged copy of this file."));
  }
}
