"""Serves Debian's python3-django-cas-server on loopback, with made-up accounts.

Any user name signs in with the password in argv[2]. The database is the file in
argv[1]. It prints its address, and ends when its standard input closes.
"""

import socketserver
import sys
import threading
import types
from wsgiref.simple_server import WSGIRequestHandler, WSGIServer, make_server

import django
from django.conf import settings

database, campus_password = sys.argv[1:]

# The stock page loads styles and scripts from other sites.
LOGIN_PAGE = """<!doctype html><html lang="en"><title>Campus</title><link rel="icon" href="data:,">
<form method="post">{% csrf_token %}{% for field in form.hidden_fields %}{{ field }}{% endfor %}
<label for="u">Campus id</label><input id="u" name="username">
<label for="p">Campus password</label><input id="p" name="password" type="password">
<button>Go on</button></form>"""

urls = sys.modules["campus_urls"] = types.ModuleType("campus_urls")
settings.configure(
    SECRET_KEY="made up",
    ALLOWED_HOSTS=["localhost"],
    ROOT_URLCONF="campus_urls",
    STATIC_URL="/static/",
    USE_TZ=True,
    INSTALLED_APPS=["django.contrib." + app for app in ("auth", "contenttypes", "sessions", "messages")] + ["cas_server"],
    MIDDLEWARE=[
        "django.contrib.sessions.middleware.SessionMiddleware",
        "django.middleware.csrf.CsrfViewMiddleware",
        "django.contrib.messages.middleware.MessageMiddleware",
    ],
    DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": database, "OPTIONS": {"timeout": 60}}},
    # Making the tables as they are now is quicker than migrating to them.
    MIGRATION_MODULES=dict.fromkeys(["auth", "contenttypes", "sessions", "cas_server"]),
    TEMPLATES=[{"BACKEND": "django.template.backends.django.DjangoTemplates", "OPTIONS": {"loaders": [
        ("django.template.loaders.locmem.Loader", {"login.html": LOGIN_PAGE}),
        "django.template.loaders.app_directories.Loader",
    ]}}],
    CAS_LOGIN_TEMPLATE="login.html",
    CAS_AUTH_CLASS="__main__.MadeUpUser",
    CAS_TICKET_LEN=255,
    # Otherwise it asks the internet for its latest version.
    CAS_NEW_VERSION_HTML_WARNING=False,
    CAS_NEW_VERSION_EMAIL_WARNING=False,
)
django.setup()

# These need the settings.
from cas_server import auth, models
from django.core.management import call_command
from django.core.wsgi import get_wsgi_application
from django.urls import include, path


class MadeUpUser(auth.AuthUser):
    """The user "ann.0042" has the attribute number, 0042, and an email."""

    def test_password(self, password):
        return password == campus_password

    def attributs(self):
        return {"number": self.username.rpartition(".")[2], "email": self.username + "@example.edu", "roles": ["student", "member"]}


class Server(socketserver.ThreadingMixIn, WSGIServer):
    daemon_threads = True


class Quiet(WSGIRequestHandler):
    def log_message(self, *_):
        pass


urls.urlpatterns = [path("cas/", include("cas_server.urls", namespace="cas_server"))]
call_command("migrate", run_syncdb=True, skip_checks=True, verbosity=0)
laurel = models.ServicePattern.objects.create(name="laurel", pattern=r"^http://127\.0\.0\.1:\d+/sso/callback\?")
models.ReplaceAttributName.objects.create(name="*", service_pattern=laurel)

server = make_server("127.0.0.1", 0, get_wsgi_application(), Server, Quiet)
threading.Thread(target=server.serve_forever, daemon=True).start()
print(f"http://localhost:{server.server_port}/cas", flush=True)
sys.stdin.read()
