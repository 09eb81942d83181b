"""Times requests on whichever commit is on the path, so it uses only what every release has.

For each station's id that it reads, it prints the seconds of CPU time that the named work took.
"""

import io
import sys
import time
from importlib import import_module
from importlib.util import find_spec

import django
from django.test import Client
from pypdf import PdfReader


def page_of_first_pdf(client: Client, pk: int) -> float:
    start = time.process_time()
    response = client.get(f"/stations/{pk}/exhibit.pdf")
    return (time.process_time() - start) / len(PdfReader(io.BytesIO(response.content)).pages)


def save(client: Client, pk: int) -> float:
    from stations.forms.typed import Typed
    from stations.models import Station

    client.get(f"/stations/{pk}/")  # as its engineer would have, which settles its site
    record = Station.objects.get(pk=pk).record()
    changed = {"bands-0-power_w": "70", "fingerprint": record.fingerprint}
    data = Typed.from_record(record).as_data() | changed
    start = time.process_time()
    assert client.post(f"/stations/{pk}/edit/", data).status_code == 302
    return time.process_time() - start


def main() -> None:
    django.setup()
    from django.contrib.auth.models import User

    client = Client(headers={"host": "localhost"})
    user = User.objects.create_superuser("admin")
    client.force_login(user, "django.contrib.auth.backends.ModelBackend")
    client.get("/stations/")  # a server, too, has imported its views
    room = "reports.documents" if find_spec("reports.documents") else "reports"
    import_module(f"{room}.pdf.render").warm_up()
    work = {"pdf": page_of_first_pdf, "save": save}[sys.argv[1]]
    for line in sys.stdin:
        print(work(client, int(line)), flush=True)


if __name__ == "__main__":
    main()
