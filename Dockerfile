FROM python:3.12-slim-bookworm

RUN apt-get update \
    && apt-get install -y --no-install-recommends libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --create-home --uid 1000 radhaz \
    && install -d -o radhaz -m 700 /data

COPY . /src
RUN pip install --no-cache-dir --constraint /src/constraints.txt /src

USER radhaz
WORKDIR /data
ENV RADHAZ_DATA_DIR=/data PYTHONUNBUFFERED=1
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=5s --start-period=60s \
    CMD ["python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/healthz')"]
CMD ["radhaz", "serve", "--host", "0.0.0.0"]
