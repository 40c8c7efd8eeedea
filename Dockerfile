FROM python:3.11-slim

COPY . /source
RUN pip install --no-cache-dir --constraint /source/requirements.txt /source && rm -r /source
RUN useradd --system --create-home demarc && install --directory --owner demarc /data

USER demarc
ENV DEMARC_HOME=/data DJANGO_SETTINGS_MODULE=demarc.config.settings
VOLUME /data
EXPOSE 8000
CMD ["gunicorn", "demarc.config.wsgi", "--bind=0.0.0.0:8000", "--workers=4", "--threads=4"]
