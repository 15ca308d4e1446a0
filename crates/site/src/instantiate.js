// A host may not know the media type of WebAssembly, which streaming insists on.
async function instantiatePart(fetching, imports) {
  const response = await fetching;
  if (response.headers.get("content-type") === "application/wasm") {
    return WebAssembly.instantiateStreaming(response, imports);
  }
  return WebAssembly.instantiate(await response.arrayBuffer(), imports);
}
