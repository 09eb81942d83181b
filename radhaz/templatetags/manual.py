"""Links into the manual. Each opens a new tab, so that a form keeps what was typed."""

from django import template
from django.http import HttpRequest
from django.utils.html import format_html

from radhaz.manual.topics import INDEX, TOPICS, topic_url

register = template.Library()
register.filter(topic_url)


@register.filter
def screen_help_url(request: HttpRequest | str) -> str:
    """An error page has no request or no route, and gets the manual's first page."""
    route = getattr(request, "resolver_match", None)
    return topic_url(TOPICS.get(route.url_name, INDEX) if route else INDEX)


@register.simple_tag
def explain(subject: str, topic: str, code: str = "") -> str:
    """A question mark that leads to a topic, or to the row of a `code` on its page."""
    url = topic_url(f"{topic}#{code}" if code else topic)
    link = '<a class="explain" href="{}" target="_blank" aria-label="Help on {}"></a>'
    return format_html(link, url, subject)
