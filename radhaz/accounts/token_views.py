"""An account's own page, and its API tokens."""

from typing import cast

from django import forms
from django.contrib import messages
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST

from radhaz.roles import ROLES, role_of
from stations.forms.shared import posted

from .tokens import TooManyTokensError, new_token


class TokenForm(forms.Form):
    name = forms.CharField(
        label="Name of a new token",
        max_length=60,
        help_text="The program that will use it.",
        error_messages={"required": "Enter a name, so that you can tell your tokens apart."},
    )


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def account(request: HttpRequest) -> HttpResponse:
    user, secret = cast(User, request.user), ""
    form = TokenForm(posted(request))
    if form.is_valid():
        try:
            # No redirect follows: the secret would have to be stored to outlast one.
            secret, form = new_token(user, form.cleaned_data["name"]), TokenForm()
        except TooManyTokensError as error:
            form.add_error("name", str(error))
    context = {
        "role": ROLES.get(role_of(user), "No role: reads and downloads"),
        "tokens": user.tokens.all(),
        "form": form,
        "secret": secret,
    }
    return render(request, "radhaz/accounts/account.html", context)


@require_POST
def revoke_token(request: HttpRequest, pk: int) -> HttpResponse:
    if token := cast(User, request.user).tokens.filter(pk=pk).first():
        token.delete()
        messages.success(request, f"The token “{token.name}” is revoked.")
    else:
        messages.warning(request, "You have no such token. It may be revoked already.")
    return redirect("account")
