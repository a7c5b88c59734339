FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN scripts/install.sh /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
RUN install -d -o 1654 -g 1654 -m 700 /var/lib/eventledger
# The base image's own user, by number, so that an orchestrator can tell that it is not root.
USER 1654
# The signing key is made here, and so is a SQLite ledger unless EVENTLEDGER_LEDGER names another.
ENV HOME=/var/lib/eventledger EVENTLEDGER_SESSION_KEYS=/var/lib/eventledger/sessions PATH=/app:$PATH
WORKDIR /var/lib/eventledger
VOLUME /var/lib/eventledger
EXPOSE 8080
# The image has no curl.
HEALTHCHECK --interval=10s --timeout=5s --start-period=30s \
    CMD ["bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/8080 && printf 'GET /health HTTP/1.0\\r\\n\\r\\n' >&3 && grep -q '^HTTP/1.1 200' <&3"]
ENTRYPOINT ["eventledger"]
CMD ["serve", "--urls", "http://0.0.0.0:8080"]
