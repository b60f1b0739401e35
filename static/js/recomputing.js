// Reloads a page once the job that it waits for is done, unless the user is typing.
const PAUSE_MS = 3000;

// `run` has started the job. Left in the address, it would start another whenever records change.
const address = new URL(location.href);
address.searchParams.delete("run");
history.replaceState(null, "", address);

async function check() {
  const page = await fetch(location.href).then((answer) => answer.text(), () => null);
  const done = page !== null && !new DOMParser().parseFromString(page, "text/html").getElementById("recomputing");
  if (done && !document.activeElement.matches("input, select")) location.reload();
  else setTimeout(check, PAUSE_MS);
}

setTimeout(check, PAUSE_MS);
