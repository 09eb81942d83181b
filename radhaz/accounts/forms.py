from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth.forms import UsernameField
from django.contrib.auth.models import User

from radhaz.roles import ROLES


def role_field() -> forms.ChoiceField:
    return forms.ChoiceField(choices=ROLES.items(), widget=forms.RadioSelect, initial="engineer")


class InvitationForm(forms.ModelForm[User]):
    role = role_field()

    class Meta:
        model = User
        fields = ["username", "email", "first_name", "last_name"]
        field_classes = {"username": UsernameField}
        labels = {"first_name": "First name (optional)", "last_name": "Last name (optional)"}
        help_texts = {"username": "They sign in with it, and the history shows it. No spaces."}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["username"].widget.attrs["autocomplete"] = "off"
        if settings.MAIL_SERVER:
            self.fields["email"].required = True
        else:
            self.fields["email"].label = "Email address (optional)"

    def clean_username(self) -> str:
        name: str = self.cleaned_data["username"]
        if User.objects.filter(username__iexact=name).exists():
            raise forms.ValidationError("An account has this username. Choose another.")
        return name

    def clean_email(self) -> str:
        address: str = self.cleaned_data["email"]
        if address and (other := User.objects.filter(email__iexact=address, is_active=True)):
            raise forms.ValidationError(f"The account “{other[0]}” has this address already.")
        return address


class ForgottenForm(forms.Form):
    name = forms.CharField(label="Username or email address", max_length=254)


class AddressForm(forms.Form):
    email = forms.EmailField(
        label="Email address",
        max_length=254,
        required=False,
        help_text="Leave it empty to get no mail.",
    )
    password = forms.CharField(
        label="Your password",
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "current-password"}),
        help_text="Needed because anyone who reads mail at this address can reset your password.",
    )

    def __init__(self, user: User, data: Any) -> None:
        super().__init__(data, initial={"email": user.email})
        self.user = user

    def clean_password(self) -> None:
        if not self.user.check_password(self.cleaned_data["password"]):
            raise forms.ValidationError("That is not your password.")


class TokenForm(forms.Form):
    name = forms.CharField(
        label="Name of a new token",
        max_length=60,
        help_text="The program that will use it.",
        error_messages={"required": "Enter a name, so that you can tell your tokens apart."},
    )
