# Build from the repository's root: docker build -f infra/Dockerfile .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/StreamRetrieval.Cli --configuration Release --use-current-runtime --no-self-contained --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
# 64 MB, in hexadecimal. With it, garbage is collected between scans.
ENV DOTNET_GCgen0size=4000000
USER $APP_UID
EXPOSE 8080
ENTRYPOINT ["dotnet", "/app/StreamRetrieval.Cli.dll"]
