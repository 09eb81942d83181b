"""One action on many stations or revisions: previewed first, then done to all or to none."""
