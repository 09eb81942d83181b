from django.db import migrations


def take_places_out_of_studies(apps, schema_editor):
    studies = apps.get_model("stations", "Study").objects.using(schema_editor.connection.alias)
    with_places = studies.filter(inputs__has_key="places").exclude(inputs__places="")
    for pk in list(with_places.values_list("pk", flat=True)):
        inputs = studies.values_list("inputs", flat=True).get(pk=pk)
        del inputs["places"]
        studies.filter(pk=pk).update(inputs=inputs)


class Migration(migrations.Migration):
    dependencies = [("stations", "0012_event"), ("reports", "0006_one_log")]

    operations = [
        migrations.DeleteModel("Change"),
        migrations.RunPython(take_places_out_of_studies),
    ]
