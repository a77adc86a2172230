# From the repository's root: docker build --file deploy/Dockerfile --tag cavactors:0.3.0 .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/CavActors.Cli -c Release --use-current-runtime --no-self-contained --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
# curl is for health checks.
RUN apt-get update && apt-get install -y --no-install-recommends curl && rm -rf /var/lib/apt/lists/*
COPY --from=build /app /app
# The base image's unprivileged user, by number so that Kubernetes can tell that it is not root.
USER 1654
EXPOSE 8110 8120
ENTRYPOINT ["dotnet", "/app/CavActors.Cli.dll"]
