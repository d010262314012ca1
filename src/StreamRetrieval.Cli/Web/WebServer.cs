using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using StreamRetrieval.Cli.Commands;
using StreamRetrieval.Pipeline;

namespace StreamRetrieval.Cli.Web;

/// <summary>The HTTP side of <c>serve</c> and <c>demo</c>. It only answers; nothing can be changed through it.</summary>
internal sealed class WebServer(WebApplication app) : IAsyncDisposable
{
    public string Address => app.Urls.First() + "/";

    /// <param name="orAnyPort">Whether to take a free port if the given one is in use.</param>
    public static async Task<WebServer> StartAsync(string address, PipelineMetrics metrics, LiveFeed feed, Func<bool> isReady, bool orAnyPort = false)
    {
        var endpoint = Endpoint(address);
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(endpoint));
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, CommandLifetime>();
        var app = builder.Build();
        app.Use((context, next) =>
        {
            context.Response.Headers.ContentSecurityPolicy = "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
            context.Response.Headers.XContentTypeOptions = "nosniff";
            return next(context);
        });
        new LivePage(feed, metrics, isReady).Map(app);
        app.MapGet("/healthz", context => context.Response.WriteAsync("ok\n"));
        app.MapGet("/readyz", context =>
        {
            var ready = isReady();
            context.Response.StatusCode = ready ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
            return context.Response.WriteAsync(ready ? "ready\n" : "not in the consumer group, or no broker answers\n");
        });
        app.MapGet("/metrics", context =>
        {
            context.Response.ContentType = "text/plain; version=0.0.4; charset=utf-8";
            return metrics.Registry.CollectAndExportAsTextAsync(context.Response.Body, context.RequestAborted);
        });

        try
        {
            await app.StartAsync();
            return new WebServer(app);
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            await app.DisposeAsync();
            return orAnyPort
                ? await StartAsync(new IPEndPoint(endpoint.Address, 0).ToString(), metrics, feed, isReady)
                : throw new IOException($"cannot listen at {address} ({error.GetBaseException().Message}); choose another with --http", error);
        }
    }

    public async ValueTask DisposeAsync()
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        await app.StopAsync(patience.Token);
        await app.DisposeAsync();
    }

    private static IPEndPoint Endpoint(string address)
    {
        var text = address.Replace("http://", "").TrimEnd('/').Replace("localhost", "127.0.0.1");
        return text.Contains(':') && IPEndPoint.TryParse(text, out var endpoint) ? endpoint : throw new UsageException($"--http must be an IP address and a port, such as 127.0.0.1:8080, not '{address}'");
    }

    /// <summary>Leaves signals to the command, so that the health routes still answer while it drains.</summary>
    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
