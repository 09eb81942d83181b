"""The manual needs no account: it also says how to get one, and what to do when locked out."""

from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from .pages import contents, pages
from .search import search
from .topics import INDEX


@login_not_required
@require_safe
def page(request: HttpRequest, name: str = INDEX) -> HttpResponse:
    if name not in pages():
        raise Http404
    if query := request.GET.get("q", "").strip():
        context = {"contents": contents(), "query": query, "hits": search(query)}
        return render(request, "radhaz/manual/search.html", context)
    return render(
        request, "radhaz/manual/page.html", {"contents": contents(), "page": pages()[name]}
    )
