from django.db import migrations

from stations.listing import site_keys, station_keys
from stations.transactions import chunks

SEARCHED = ("name", "call_sign", "model", "file_number", "applicant")


def fill_keys(apps, schema_editor):
    connection = schema_editor.connection

    def store(model, rows):
        with connection.cursor() as cursor:
            for chunk in chunks(rows):
                columns = ", ".join(f"{name} = %s" for name in chunk[0][1])
                cursor.executemany(
                    f"UPDATE {model._meta.db_table} SET {columns} WHERE id = %s",
                    [(*keys.values(), pk) for pk, keys in chunk],
                )

    site, station = (apps.get_model("stations", name) for name in ("Site", "Station"))
    rows = site.objects.using(connection.alias).values_list("pk", "name", "city")
    sites = {pk: {"site": name, "city": city} for pk, name, city in rows}
    store(site, ((pk, site_keys(values)) for pk, values in sites.items()))
    rows = station.objects.using(connection.alias).values("pk", "site_id", *SEARCHED)
    store(station, ((row["pk"], station_keys(row | sites[row["site_id"]])) for row in rows))


class Migration(migrations.Migration):
    dependencies = [("stations", "0006_keys_and_import_progress")]
    operations = [migrations.RunPython(fill_keys, migrations.RunPython.noop)]
