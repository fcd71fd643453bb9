// offline.ts COMMAND…: runs it as on a node with no network. Its only way out is a proxy that hangs
// up on every call. Deno may try one in the background, and must do without the answer.

const proxy = Deno.listen({ hostname: "127.0.0.1", port: 0 });
(async () => {
  for await (const connection of proxy) connection.close();
})();
const address = `http://127.0.0.1:${proxy.addr.port}`;
const variables = { http_proxy: address, https_proxy: address, all_proxy: address, no_proxy: "" };
const env = Object.fromEntries(
  Object.entries(variables).flatMap(([name, to]) => [[name, to], [name.toUpperCase(), to]]),
);
const child = new Deno.Command(Deno.args[0], { args: Deno.args.slice(1), env }).spawn();
Deno.exit((await child.status).code);
