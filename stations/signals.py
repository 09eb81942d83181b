from django.dispatch import Signal

# Sent inside the transaction that changed these stations' studies, with `station_ids`.
studies_changed = Signal()

# Sent inside the transaction that changed these sites or their stations, with `site_ids`.
sites_edited = Signal()

# Sent after a person saved a station in the form, with `station_id`.
station_entered = Signal()

# Sent inside the service's transaction, with the new `station_ids` and `site_ids`, and `author`.
created = Signal()

# Sent as the form for a new station opens. A receiver returns values for it, by field.
defaults_wanted = Signal()
