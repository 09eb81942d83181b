"""The firm's forms, filled in as a browser would post them."""

from tests.support.documents import text_of


def opened(client, url):
    """What the form holds as it opens."""
    return {name: text for name, text in client.get(url).context["form"].initial.items() if text}


def submit(client, url, form=None, **changes):
    return client.post(url, (form or opened(client, url)) | changes)


def save(client, url, **changes):
    response = submit(client, url, **changes)
    assert response.status_code == 302, response.context["form"].errors


def content_url(owner):
    return f"{owner.get_absolute_url()}content/"


def exhibit_of(client, owner):
    return client.get(f"{owner.get_absolute_url()}exhibit.pdf").content.decode()


def issue(client, owner):
    url = owner.get_absolute_url()
    panel = client.get(url).context
    seen = {"fingerprint": panel["subject"].fingerprint, "presentation": panel["presentation_key"]}
    return text_of(client.post(f"{url}issue/", seen, follow=True))
