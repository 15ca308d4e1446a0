// Starts the WebAssembly that the first message names. From then on, that takes the messages.

self.onmessage = async ({ data: [glue, wasm] }) => {
  try {
    const { default: start } = await import(glue);
    await start({ module_or_path: wasm });
  } catch (error) {
    reportError(error);
  }
};
