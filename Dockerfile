FROM python:3.11-slim

ENV PYTHONUNBUFFERED=1 HUMP_CACHE_DIR=/home/hump/cache
COPY . /src
RUN pip install --no-cache-dir /src && rm -r /src && useradd --create-home hump

USER hump
WORKDIR /home/hump
# Compile the kernels now, so that the container starts warm on a processor like the builder's.
RUN hump domain > /dev/null && python -c "import hump; hump.plan_train(hump.random_train(cuts=2))"

EXPOSE 8050
# The empty ProxyHandler keeps the check away from any http_proxy.
HEALTHCHECK --interval=30s --timeout=5s --start-period=90s \
    CMD ["python", "-c", "import urllib.request as web; web.build_opener(web.ProxyHandler({})).open('http://127.0.0.1:8050/health', timeout=4)"]
# Process 1 ignores a SIGTERM that it has no handler for.
STOPSIGNAL SIGINT
CMD ["hump", "serve", "--host", "0.0.0.0", "--port", "8050"]
