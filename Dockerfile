FROM golang:1.26.8-bookworm AS toolchain
ENV CGO_ENABLED=0

FROM toolchain AS build
WORKDIR /src
COPY go.mod go.sum ./
COPY adapters/imaging/nodlopen adapters/imaging/nodlopen
RUN go mod download
COPY . .
ARG VERSION=development
RUN make build VERSION="$VERSION" && packaging/licenses.sh >bin/THIRD-PARTY-LICENSES.txt

FROM debian:12.11-slim AS base
# curl is for the health checks.
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates curl \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --user-group --no-create-home --home-dir /data --shell /usr/sbin/nologin service \
    && install -d -o service -g service -m 700 /data /backups

# docker-compose.yml runs the MinIO that the tests run, built from its source.
FROM toolchain AS build-minio
RUN go install github.com/minio/minio@v0.0.0-20260212201848-7aac2a2c5b7c

FROM base AS minio
COPY --from=build-minio /go/bin/minio /usr/local/bin/minio
USER 10001:10001
ENTRYPOINT ["minio"]
CMD ["server", "/data"]

FROM base AS laurel
RUN apt-get update \
    && apt-get install -y --no-install-recommends texlive-xetex texlive-lang-chinese texlive-fonts-recommended lmodern \
        fonts-noto-cjk fonts-noto-core bubblewrap \
    && rm -rf /var/lib/apt/lists/*
COPY --from=build /src/bin/laurel /usr/local/bin/laurel
COPY --from=build /src/bin/THIRD-PARTY-LICENSES.txt /usr/local/share/doc/laurel/
ENV LAUREL_LISTEN=0.0.0.0:8080 LAUREL_DATA_DIR=/data
USER 10001:10001
WORKDIR /data
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=15s --timeout=6s --start-period=60s CMD ["curl", "-fsS", "http://127.0.0.1:8080/readyz"]
ENTRYPOINT ["laurel"]
CMD ["serve"]
