// Lists the API's routes with the Swagger UI that django-ninja ships.
const routes = document.getElementById("routes");

SwaggerUIBundle({
  domNode: routes,
  url: routes.dataset.schema,
  validatorUrl: null, // or it would send the schema's address to a public service
  defaultModelsExpandDepth: -1, // each route shows its own
  syntaxHighlight: false,
});
