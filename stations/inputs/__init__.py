"""Each field, its parser, the validation, and the record that comes out."""
