// Starts the page's WebAssembly, or says why it cannot.

const { glue, wasm } = document.getElementById("boot").dataset;

try {
  const { default: start } = await import(glue);
  await start({ module_or_path: wasm });
} catch (error) {
  const splash = document.getElementById("splash");
  splash.hidden = false;
  splash.textContent = `The playground could not start (${error.message}). It needs a current browser with WebAssembly. Your saved work is untouched; try reloading.`;
}
