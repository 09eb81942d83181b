"""Following links into the manual, as it is served."""

import re
from functools import cache

from django.test import Client


@cache
def _ids(path):
    response = Client().get(path)
    return re.findall(r' id="([^"]+)"', response.text) if response.status_code == 200 else None


def help_links(html):
    return re.findall(r'href="(/help/[^"]*)"', html)


def broken(links):
    """Those whose page is not served, or lacks the anchor."""

    def arrives(link):
        path, _, anchor = link.partition("#")
        return _ids(path) is not None and (not anchor or anchor in _ids(path))

    return [link for link in links if not arrives(link)]
