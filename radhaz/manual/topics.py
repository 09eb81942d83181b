"""Where the manual explains each screen. A topic is a page and an anchor, as `sites#places`."""

from django.urls import reverse

INDEX = "index"

# Each topic, with the names of the routes whose screens it explains.
_SCREENS = {
    "inventory": "inventory",
    "inventory#many-stations-at-once": "selection",
    "inventory#retire-or-delete": "station-delete site-delete",
    "inventory#history-and-activity": "station-history activity",
    "stations": "station-new station-edit station-clone",
    "stations#site": "site-edit",
    "verdict": "station",
    "verdict#signs": "signs",
    "sites": "sites site sums-progress",
    "sites#copies-of-an-antenna": "station-copies",
    "sites#add-a-place": "place-new place-edit",
    "sites#draw-on-the-plan": "places-draw backdrop",
    "sites#import-places": "places-upload",
    "surroundings#add-terrain": "terrain",
    "surroundings#add-buildings": "buildings buildings-confirm",
    "surroundings#what-is-found": "surroundings building",
    "exhibits": "site-progress",
    "exhibits#texts-figures-and-attachments": "station-content site-content",
    "exhibits#sign-an-exhibit": "preparer",
    "exhibits#other-files": "station-statement site-statement",
    "sheets#import": "import import-confirm import-progress",
    "audit": "audit audit-save audit-exhibit audit-exhibit-save",
    "review": "queue",
    "review#approve-or-return": "revision approve decide",
    "review#withdraw-an-approval": "withdraw",
    "review#download-many-exhibits": "batch",
    "accounts#the-first-account": "setup",
    "accounts#invite-people": "people invite",
    "accounts#passwords": "login password forgotten set-password password-link",
    "accounts#your-account": "account email",
    "admin#letterheads": "letterheads letterhead letterhead-new letterhead-delete",
    "admin#trash": "trash restore remove-for-good",
    "api": "api-docs",
}
TOPICS = {route: topic for topic, routes in _SCREENS.items() for route in routes.split()}


def topic_url(topic: str) -> str:
    name, mark, anchor = topic.partition("#")
    return (reverse("help") if name == INDEX else reverse("help", args=[name])) + mark + anchor
