"""A large site's documents: jobs that requests share, each made in a process of its own."""
