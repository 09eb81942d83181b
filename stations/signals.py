from django.dispatch import Signal

# Sent inside the writer's transaction, with the `station_ids` whose studies it replaced, and the
# `site_ids` whose values or stations it changed.
studies_changed = Signal()

# Sent at the end of the writer's transaction, with the `site_ids` of all that it touched.
written = Signal()

# Sent by changes.log.log() inside its transaction, with the `event`.
logged = Signal()

# Sent after a person saved a station in the form, with `station_id`.
station_entered = Signal()

# Sent inside the service's transaction, with the new `station_ids` and `site_ids`, and `author`.
created = Signal()

# Sent as the form for a new station opens. A receiver returns values for it, by field.
defaults_wanted = Signal()

# Sent with `revisions`. The one receiver returns the cautions of each, by its id.
cautions_wanted = Signal()
