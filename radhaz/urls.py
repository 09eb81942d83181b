from django.contrib import admin
from django.contrib.auth.views import LogoutView
from django.urls import include, path
from django.views.generic import RedirectView

from . import unsaved, views
from .accounts import first_run
from .manual import views as manual

handler500 = unsaved.server_error

urlpatterns = [
    path("", RedirectView.as_view(pattern_name="inventory"), name="home"),
    path("healthz", views.healthz, name="healthz"),
    path("help/", manual.page, name="help"),
    path("help/<slug:name>/", manual.page, name="help"),
    path("setup/", first_run.setup, name="setup"),
    path("accounts/login/", views.SignIn.as_view(), name="login"),
    path("accounts/resume/", unsaved.Resume.as_view(), name="resume"),
    path("accounts/logout/", LogoutView.as_view(), name="logout"),
    path("accounts/password/", views.ChangePassword.as_view(), name="password"),
    path("api/", include("radhaz.api.root")),
    path("", include("radhaz.accounts.urls")),
    path("admin/", admin.site.urls),
    path("", include("stations.urls")),
    path("", include("reports.urls")),
]
