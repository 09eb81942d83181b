"""One antenna's results, compliance and findings."""
