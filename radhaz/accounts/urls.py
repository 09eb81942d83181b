from django.urls import path

from . import admin_views, own_views

urlpatterns = [
    path("accounts/", own_views.account, name="account"),
    path("accounts/tokens/<int:pk>/revoke/", own_views.revoke_token, name="token-revoke"),
    path("accounts/email/", own_views.address, name="email"),
    path("accounts/forgotten/", own_views.forgotten, name="forgotten"),
    path("accounts/set-password/", own_views.set_password, name="set-password"),
    path("people/", admin_views.people, name="people"),
    path("people/invite/", admin_views.invite, name="invite"),
    path("people/mail/retry/", admin_views.retry_mail, name="mail-retry"),
    path("people/<int:pk>/link/", admin_views.password_link, name="password-link"),
    path("people/<int:pk>/unlock/", admin_views.unlock, name="unlock"),
    path(
        "people/<int:pk>/mail/<slug:kind>/discard/", admin_views.discard_mail, name="mail-discard"
    ),
]
