"""Changes that would make a draft compliant. Each is calculated before it is offered."""
