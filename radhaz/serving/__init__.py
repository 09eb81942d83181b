"""The processes that keep running: the server, a worker's lanes, and the check on their health."""
