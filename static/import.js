// Pasted rows are sent as a file, which may be far larger than a form's text.
document.getElementById("paste").addEventListener("formdata", ({ formData }) => {
  formData.set("file", new File([formData.get("pasted")], "the pasted rows"));
  formData.delete("pasted");
});
