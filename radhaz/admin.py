"""Accounts in the Django admin: a role in place of groups and permissions."""

from typing import Any

from axes.models import AccessAttempt, AccessFailureLog, AccessLog
from django import forms
from django.contrib import admin, messages
from django.contrib.auth import admin as auth_admin
from django.contrib.auth import forms as auth_forms
from django.contrib.auth.models import Group, User
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django_tasks_db.models import DBTaskResult

from stations.forms.shared import SharedForm, texts_of, writing_if_posted
from stations.transactions import writing

from .accounts.forms import role_field
from .accounts.takeovers import CHANGED_ADDRESS, SET_PASSWORD, note_takeover
from .accounts.tokens import revoke_tokens
from .roles import role_of, set_role

admin.site.site_header = admin.site.site_title = "RadHaz administration"
admin.site.index_title = "Accounts and inventory"
# These models' apps come earlier in INSTALLED_APPS, so they are registered by now.
# Lockouts are on the People page.
admin.site.unregister([User, Group, DBTaskResult, AccessAttempt, AccessLog, AccessFailureLog])


class NewAccountForm(auth_forms.UserCreationForm[User]):
    role = role_field()


class AccountForm(auth_forms.UserChangeForm[User], SharedForm):
    role = role_field()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["role"] = role_of(self.instance)
        names = ("username", "is_active", "first_name", "last_name", "email")
        self.open_on(texts_of(self.instance, names) | {"role": self.initial["role"]})
        if "email" in self.fields:
            self.fields[
                "email"
            ].help_text = (
                "Changing another person’s address removes their signature and seal, and is logged."
            )

    def clean(self) -> dict[str, Any]:
        data = super().clean() or {}
        others = User.objects.filter(is_superuser=True, is_active=True).exclude(pk=self.instance.pk)
        if not (data.get("role") == "admin" and data.get("is_active")) and not others.exists():
            raise forms.ValidationError("This is the only admin. Make another one first.")
        return data


class PasswordForm(auth_forms.AdminPasswordChangeForm):  # type: ignore[type-arg]
    def clean(self) -> dict[str, Any] | None:
        if self.cleaned_data.get("usable_password") == "false":
            raise forms.ValidationError("To shut an account out, clear “Active” on its page.")
        return super().clean()


@admin.register(User)
class AccountAdmin(auth_admin.UserAdmin[User]):
    form = AccountForm
    add_form = NewAccountForm
    change_password_form = PasswordForm
    change_list_template = "radhaz/accounts/admin_list.html"
    _PERSON = ("Person", {"fields": ("first_name", "last_name", "email")})
    fieldsets = (
        (None, {"fields": ("username", "password", "role", "is_active", "opened")}),
        _PERSON,
    )  # type: ignore[assignment]
    add_fieldsets = ((None, {"fields": ("username", "password1", "password2", "role")}), _PERSON)
    list_display = (
        "username",
        "first_name",
        "last_name",
        "email",
        "role",
        "is_active",
        "last_login",
    )
    list_filter = ("is_active",)
    actions = None

    @admin.display(description="Role")
    def role(self, user: User) -> str:
        return role_of(user).capitalize() or "None (read only)"

    def get_queryset(self, request: HttpRequest) -> QuerySet[User]:
        return super().get_queryset(request).prefetch_related("groups")

    def has_delete_permission(self, request: HttpRequest, obj: User | None = None) -> bool:
        return obj != request.user and super().has_delete_permission(request, obj)

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        with writing_if_posted(request):
            return super().changeform_view(request, *args, **kwargs)

    def delete_model(self, request: HttpRequest, obj: User) -> None:
        with writing():  # waits for any job of the account that is storing its result
            obj.delete()

    def user_change_password(
        self, request: HttpRequest, id: str, form_url: str = ""
    ) -> HttpResponse:
        with writing_if_posted(request):
            response = super().user_change_password(request, id, form_url)
            user = self.get_object(request, id)
            if response.status_code == 302 and user and user != request.user:
                note_takeover(user, how=SET_PASSWORD, by=request.user, source="admin")
                if revoked := revoke_tokens(user):
                    messages.warning(request, revoked)
        return response

    def save_model(self, request: HttpRequest, obj: User, form: Any, change: bool) -> None:
        if change and "email" in form.changed_data and obj != request.user:
            # Whoever reads mail there can now reset the password.
            note_takeover(obj, how=CHANGED_ADDRESS, by=request.user, source="admin")
        set_role(obj, form.cleaned_data["role"])
