// Lists the API's routes with the Swagger UI that django-ninja ships.
const routes = document.getElementById("routes");

SwaggerUIBundle({
  domNode: routes,
  url: routes.dataset.schema,
  validatorUrl: null, // or it would send the schema's address to a public service
  defaultModelsExpandDepth: -1, // each route shows its own
  syntaxHighlight: false,
});

// It leaves these without a name, or out of a keyboard's reach.
const MISSING = [
  [".copy-to-clipboard > button", "aria-label", "Copy"],
  ["textarea.body-param__text", "aria-label", "Request body"],
  ["tr[data-param-name] :is(input, select)", "aria-label", "Value"],
  ["pre.microlight", "tabindex", "0"],
];
new MutationObserver(() => {
  for (const [selector, name, value] of MISSING) {
    for (const each of routes.querySelectorAll(selector)) each.setAttribute(name, value);
  }
}).observe(routes, { childList: true, subtree: true });
