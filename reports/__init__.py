"""What is made from a study: exhibits, figures, signs, maps, revisions and batches."""
