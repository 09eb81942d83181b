from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("stations", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="site",
            name="survey_mw_cm2",
            field=models.FloatField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="station",
            name="off_axis_rule",
            field=models.CharField(blank=True, default="20_db", max_length=20),
        ),
        migrations.AddField(
            model_name="station",
            name="roof_height_m",
            field=models.FloatField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="station",
            name="tracking",
            field=models.BooleanField(default=False),
        ),
        migrations.AlterField(
            model_name="band",
            name="power_w",
            field=models.FloatField(blank=True, null=True),
        ),
    ]
