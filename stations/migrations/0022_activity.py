from django.db import migrations, models

from stations.listing import station_keys


def fill_search_text(apps, schema_editor):
    """What was deleted before now can be found by its name too."""
    events = apps.get_model("stations", "Event").objects.using(schema_editor.connection.alias)
    for pk, before in list(events.filter(action="deleted").values_list("pk", "before")):
        text = station_keys({"name": "", "call_sign": ""} | before)["search_text"]
        events.filter(pk=pk).update(search_text=text)


class Migration(migrations.Migration):
    dependencies = [
        ("stations", "0021_attention_indexes"),
    ]

    operations = [
        migrations.AddField(
            model_name="event",
            name="search_text",
            field=models.TextField(default="", editable=False),
        ),
        migrations.AddIndex(
            model_name="event",
            index=models.Index(
                fields=["group", "id", "action", "source", "station_id"], name="event_group"
            ),
        ),
        migrations.AddIndex(
            model_name="event",
            index=models.Index(fields=["by", "id", "action"], name="event_person"),
        ),
        migrations.AddIndex(
            model_name="event",
            index=models.Index(fields=["action"], name="event_action"),
        ),
        migrations.AddIndex(
            model_name="event",
            index=models.Index(fields=["at"], name="event_time"),
        ),
        migrations.RunPython(fill_search_text, migrations.RunPython.noop),
    ]
