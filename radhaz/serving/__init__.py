"""The processes that keep running: the server, a worker's queues, and the check on their health."""
