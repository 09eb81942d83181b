"""The ways out of a draft. Each is tried before it is offered."""
