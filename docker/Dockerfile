# Build from the root of the checkout: docker build -f docker/Dockerfile -t prefixd .

FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
RUN mvn --batch-mode --no-transfer-progress -pl server -am package \
    -Dmaven.test.skip -Dmaven.javadoc.skip -Dmaven.source.skip \
    && mkdir /release \
    && tar -xzf server/target/prefixd-*.tar.gz -C /release --strip-components=1 --no-same-owner

FROM eclipse-temurin:17-jre-noble
RUN groupadd --gid 10001 prefixd \
    && useradd --uid 10001 --gid 10001 --no-create-home --shell /usr/sbin/nologin prefixd \
    && install -d -o 10001 -g 10001 /data \
    && ln -s /opt/prefixd/bin/prefixd /usr/local/bin/prefixd
COPY --from=build /release /opt/prefixd

# The server refuses this address until it has TLS and authentication, or PREFIXD_INSECURE=true.
ENV PREFIXD_LISTEN=0.0.0.0:50051
ENV PREFIXD_DATA=/data
# The start script then sizes each heap by the memory limit.
ENV PREFIXD_IN_CONTAINER=true
ENV LC_ALL=C.UTF-8

# A number, so that Kubernetes can tell that it is not root.
USER 10001:10001
WORKDIR /data
VOLUME /data
EXPOSE 8080 50051
HEALTHCHECK --interval=15s --timeout=15s --start-period=5m CMD ["prefixd", "health"]
ENTRYPOINT ["prefixd"]
CMD ["serve"]
