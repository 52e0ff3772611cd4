FROM rust:1.95-bookworm AS build
WORKDIR /source
COPY . .
RUN cargo build --release --locked --package catchword

FROM debian:bookworm-slim
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates curl \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --system --user-group catchword \
    && install -d -o catchword -g catchword /data
COPY --from=build /source/target/release/catchword /usr/bin/catchword
COPY LICENSE-* NOTICE /usr/share/doc/catchword/

USER catchword
ENV CATCHWORD_DATA_DIR=/data CATCHWORD_LISTEN=0.0.0.0:8080 CATCHWORD_LOG_FORMAT=json
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=10s --start-period=60s CMD ["curl", "--fail", "--silent", "http://127.0.0.1:8080/healthz"]
ENTRYPOINT ["catchword"]
CMD ["serve"]
