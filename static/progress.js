// Follows a job. Once the server has no progress to tell of, the page is asked for again.
async function follow() {
  const response = await fetch(location.href, { headers: { "X-Progress": "1" } }).catch(() => null);
  if (response?.ok || response?.status === 404) { // 404: it was canceled on another page
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    const latest = page.querySelector("[data-progress]");
    if (!latest) return location.reload();
    document.querySelector("[data-progress]").replaceWith(latest);
  }
  setTimeout(follow, 1000);
}
setTimeout(follow, 1000);
