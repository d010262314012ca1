using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using StreamRetrieval.Cli.Pictures;
using StreamRetrieval.Pipeline;
using StreamRetrieval.Retrievals;

namespace StreamRetrieval.Cli.Web;

/// <summary>The routes of the live page: its embedded files, and its stream of events.</summary>
internal sealed class LivePage(LiveFeed feed, PipelineMetrics metrics, Func<bool> isReady)
{
    private const string Folder = "page/";
    private const int MostBrowsers = 32, TicksPerStatus = 5;

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(200), StalledAfter = TimeSpan.FromSeconds(30);

    private static readonly byte[] Hello = LiveFeed.Frame("hello", new
    {
        Layers = Enum.GetValues<Layer>().Zip(MapTile.Scales, (layer, scale) => new { Name = Names.Of(layer), scale.Offset, scale.Step }),
        Phases = Enum.GetValues<Phase>().Zip(PhaseColours.Hex, (phase, colour) => new { Name = Names.Of(phase), Colour = colour }),
    });

    private int browsers;

    public void Map(WebApplication app)
    {
        app.MapGet("/events", context => StreamAsync(context, app.Lifetime.ApplicationStopping));
        foreach (var name in typeof(LivePage).Assembly.GetManifestResourceNames().Where(name => name.StartsWith(Folder, StringComparison.Ordinal)))
        {
            app.MapGet(name == Folder + "index.html" ? "/" : "/" + name[Folder.Length..], async context =>
            {
                context.Response.ContentType = Path.GetExtension(name) switch { ".html" => "text/html", ".css" => "text/css", ".svg" => "image/svg+xml", _ => "text/javascript" } + "; charset=utf-8";
                await using var file = typeof(LivePage).Assembly.GetManifestResourceStream(name)!;
                await file.CopyToAsync(context.Response.Body, context.RequestAborted);
            });
        }
    }

    private async Task StreamAsync(HttpContext context, CancellationToken stopping)
    {
        using var gone = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, stopping);
        try
        {
            if (Interlocked.Increment(ref browsers) > MostBrowsers)
            {
                context.Response.StatusCode = StatusCodes.Status503ServiceUnavailable;
                return;
            }

            (context.Response.ContentType, context.Response.Headers.CacheControl) = ("text/event-stream", "no-store");
            await context.Response.Body.WriteAsync(Hello, gone.Token);
            for (long cursor = 0, tick = 0; ; tick++, await Task.Delay(Tick, gone.Token))
            {
                foreach (var frame in feed.After(ref cursor).Concat(tick % TicksPerStatus == 0 ? [Status()] : []))
                {
                    gone.CancelAfter(StalledAfter);
                    await context.Response.Body.WriteAsync(frame, gone.Token);
                }
            }
        }
        catch (OperationCanceledException)
        {
            // The browser has left or stalled, or the server is stopping. It reconnects by itself.
        }
        finally
        {
            Interlocked.Decrement(ref browsers);
        }
    }

    private byte[] Status() => LiveFeed.Frame("status", new
    {
        Ready = isReady(),
        Seconds = Environment.TickCount64 / 1000.0,
        Pixels = metrics.Pixels.Value,
        Spectra = metrics.Spectra.Value,
        LatencySum = metrics.Latency.Sum,
        LatencyCount = metrics.Latency.Count,
        Lag = metrics.Lag.GetAllLabelValues().Sum(labels => metrics.Lag.WithLabels(labels).Value),
    });
}
