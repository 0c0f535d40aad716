// Serves the built web calculator on localhost, under a subfolder as a shared host would.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { basename, extname, join } from "node:path";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

export async function serve(site) {
  const server = createServer((request, response) => {
    const name = request.url === "/fog/" ? "index.html" : basename(request.url);
    readFile(join(site, name)).then(
      (bytes) => response.setHeader("content-type", TYPES[extname(name)] ?? "application/octet-stream").end(bytes),
      () => response.writeHead(404).end(),
    );
  });

  await new Promise((ready) => server.listen(0, "127.0.0.1", ready));
  return { server, origin: `http://127.0.0.1:${server.address().port}/fog/` };
}
