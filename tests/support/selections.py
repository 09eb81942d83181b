"""Selecting rows and confirming a preview, as a browser would."""


def select(client, action, *rows, query="", **data):
    """Gives the selection's address. Without rows, it is of the whole view."""
    data |= {"row": [row.pk for row in rows]} if rows else {"whole": "on"}
    return client.post(f"/selections/{action}/?{query}", data).url


def confirm(client, url, page=None, **data):
    key = (page or client.get(url)).context["selection"].key
    return client.post(url, {"step": "confirm", "key": key, **data}, follow=True)


def said(response):
    return " ".join(response.text.split())
