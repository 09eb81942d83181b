from django.db import migrations, models

import stations.listing


class Migration(migrations.Migration):
    dependencies = [
        ("stations", "0005_places"),
    ]

    operations = [
        migrations.AlterModelOptions(
            name="site",
            options={"ordering": ["sort_key"]},
        ),
        migrations.RemoveIndex(
            model_name="station",
            name="stations_st_search__46c59d_idx",
        ),
        migrations.AddField(
            model_name="site",
            name="folded_name",
            field=models.TextField(default="", editable=False),
        ),
        migrations.AddField(
            model_name="site",
            name="search_text",
            field=models.TextField(default="", editable=False),
        ),
        migrations.AddField(
            model_name="site",
            name="sort_key",
            field=models.BinaryField(default=b""),
        ),
        migrations.AddField(
            model_name="station",
            name="call_sign_key",
            field=models.BinaryField(default=b""),
        ),
        migrations.AddField(
            model_name="station",
            name="sort_key",
            field=models.BinaryField(default=b""),
        ),
        migrations.AddField(
            model_name="upload",
            name="percent",
            field=models.PositiveSmallIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="upload",
            name="state",
            field=models.CharField(blank=True, default="", max_length=10),
        ),
        migrations.AddField(
            model_name="upload",
            name="step",
            field=models.CharField(blank=True, default="", max_length=200),
        ),
        migrations.AddIndex(
            model_name="site",
            index=models.Index(fields=["sort_key"], name="stations_si_sort_ke_b7eb53_idx"),
        ),
        migrations.AddIndex(
            model_name="station",
            index=models.Index(fields=["site", "sort_key"], name="stations_st_site_id_efac45_idx"),
        ),
        migrations.AddIndex(
            model_name="station",
            index=stations.listing.SearchIndex(
                fields=["search_text", "status", "site"], name="station_search"
            ),
        ),
    ]
