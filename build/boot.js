// Starts the Go module, in the window and, with the same text, in each worker.
// With one thread, a collection that runs beside the program may not end for seconds, while the heap grows.
const newGo = () => Object.assign(new Go(), { env: { GODEBUG: "gcstoptheworld=1" } });
if (typeof document === "undefined") {
  addEventListener("message", ({ data: module }) => {
    const go = newGo();
    go.run(new WebAssembly.Instance(module, go.importObject)).finally(() => postMessage(null));
  }, { once: true });
} else {
  // Taken before anything changes the page, for "Download offline copy".
  const pristine = "<!DOCTYPE html>" + document.documentElement.outerHTML;
  globalThis.rhoscope = {};
  const script = document.currentScript.textContent;
  const say = (text) => {
    Object.assign(document.getElementById("boot"), { textContent: text, hidden: false });
  };
  const start = async () => {
    // The first worker starts while the module is unpacked. If it cannot, the page finds out and says so.
    const worker = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
    let first;
    try {
      first = new Worker(worker);
      first.onerror = () => { first = rhoscope.first = undefined; };
    } catch {}
    const [length, text] = document.getElementById("module").textContent.split(" "); // see base85 in build.go
    const packed = new DataView(new ArrayBuffer(text.length));
    for (let i = 0, word = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      word = (i % 5 ? word * 85 : 0) + code - (code > 60 ? 36 : 35);
      if (i % 5 === 4) packed.setUint32((i - 4) / 5 * 4, word);
    }
    const stream = new Blob([packed.buffer.slice(0, Number(length))]).stream().pipeThrough(new DecompressionStream("gzip"));
    const module = await WebAssembly.compile(joinModule(await new Response(stream).arrayBuffer()));
    first?.postMessage(module);
    Object.assign(rhoscope, { module, pristine, worker, first });
    const go = newGo();
    await go.run(await WebAssembly.instantiate(module, go.importObject));
    say("Rhoscope has stopped, probably for lack of memory. Copy any text you need from its box, then reload.");
  };
  if (typeof WebAssembly === "undefined") {
    say("Rhoscope needs WebAssembly, which is switched off in this browser. That is usually a policy that disables " +
      "JavaScript's JIT compiler. Ask your IT department to allow it for this page (in Chrome and Edge, the policy " +
      "JavaScriptJitAllowedForSites), or try another browser. The page makes no network requests.");
  } else {
    say("Starting…");
    start().catch((error) => say("Rhoscope could not start (" + error.message + "). It needs a browser from mid-2023 or later, " +
      "with WebAssembly allowed, and an undamaged copy of this file."));
  }
}
