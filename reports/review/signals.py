"""Each is sent by `Revision`, with `revision`, inside the transaction that records the event."""

from django.dispatch import Signal

revision_issued = Signal()

# Approved or returned, with `decision` too.
revision_decided = Signal()

# With `withdrawal` too.
approval_withdrawn = Signal()
