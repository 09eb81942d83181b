"""The first administrator is made through a link that only the server's operator sees."""

from datetime import timedelta

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import UserCreationForm
from django.contrib.auth.models import User
from django.core import signing
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import urlencode

from radhaz.roles import set_role
from stations.transactions import writing

TOKEN_LIFE = timedelta(days=1)


def _signer() -> signing.TimestampSigner:
    return signing.TimestampSigner(salt="radhaz.first_run", sep=".")


def setup_path() -> str | None:
    """The setup link, or None once any account exists, which is what invalidates the token."""
    if User.objects.exists():
        return None
    return f"{reverse('setup')}?{urlencode({'token': _signer().sign('setup')})}"


@login_not_required
def setup(request: HttpRequest) -> HttpResponse:
    if User.objects.exists():
        raise Http404
    try:
        _signer().unsign(request.GET.get("token", ""), max_age=TOKEN_LIFE)
    except signing.BadSignature:
        raise PermissionDenied(
            "This set-up link is incomplete or over a day old. Restart the server for a new one."
        ) from None
    form: UserCreationForm[User] = UserCreationForm(request.POST or None)
    if not form.is_valid():
        return render(request, "radhaz/accounts/setup.html", {"form": form})
    with writing():
        if User.objects.exists():
            raise Http404
        user = form.save()
        set_role(user, "admin")
    login(request, user, "django.contrib.auth.backends.ModelBackend")
    messages.success(request, "Your administrator account is ready.")
    return redirect("inventory")
