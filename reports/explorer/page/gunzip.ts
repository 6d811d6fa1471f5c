export function gunzip(gzipped: Blob): Response {
  return new Response(gzipped.stream().pipeThrough(new DecompressionStream('gzip')));
}
