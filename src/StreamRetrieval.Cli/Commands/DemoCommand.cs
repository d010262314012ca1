using System.CommandLine;
using System.Diagnostics;
using StreamRetrieval.Cli.Terminal;
using StreamRetrieval.Cli.Web;
using StreamRetrieval.Formats.Inputs;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Formats.Products;
using StreamRetrieval.Kafka;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Pipeline;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Simulation;
using static StreamRetrieval.Cli.Commands.SharedOptions;

namespace StreamRetrieval.Cli.Commands;

/// <summary>The whole flow in one process: an embedded broker, a feed, the server, and a reader of the products.</summary>
internal static class DemoCommand
{
    /// <summary>The embedded broker keeps about five messages a partition, so the feed stays this few ahead of the server.</summary>
    private const int MostAhead = 2;

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(10), NewsInterval = TimeSpan.FromSeconds(2);

    public static Command Create()
    {
        var inputs = Inputs(ArgumentArity.ZeroOrMore);
        var seconds = new Option<double>("--seconds") { Description = "How long to stream.", HelpName = "N", DefaultValueFactory = _ => 60 }.Within(1, 86_400);
        return new Command("demo", "Streams your files, or simulated weather, through an embedded Kafka broker.") { inputs, seconds, Http, Profile, CloudBase, SiteName, SensorName, Methods, Threads, Config }
            .Does("--seconds 20", async (parsed, reporter, stop) =>
            {
                var (duration, settings) = (TimeSpan.FromSeconds(parsed.GetValue(seconds)), PipelineOf(parsed));
                var sources = parsed.GetValue(inputs) is [_, ..] paths ? InputSurvey.Find(paths, InputsOf(parsed, reporter), reporter) : null;
                var input = sources is null ? Simulated(duration, parsed.GetValue(SiteName)) : Spread(sources.SelectMany(source => source.Observations), sources.Sum(source => source.Size));
                if (sources is [])
                {
                    return;
                }

                using var broker = new EmbeddedBroker();
                var (kafka, metrics, feed) = (new KafkaSettings(broker.Bootstrap), new PipelineMetrics(), new LiveFeed());
                var server = new StreamServer(kafka, new CloudPipeline(settings, metrics, reporter.Note), metrics, reporter.Log)
                {
                    Receivers = SettingsOf(parsed).Receivers(),
                    Watcher = feed.Add,
                };
                await using var web = await WebServer.StartAsync(parsed.GetRequiredValue(Http), metrics, feed, () => server.IsReady, orAnyPort: parsed.GetResult(Http)!.Implicit);
                Console.WriteLine($"embedded Kafka broker at {broker.Bootstrap}\nlive page at {web.Address}");

                using CancellationTokenSource stopServing = new(), stopReading = new();
                var serving = server.RunAsync(stopServing.Token);
                var reading = Task.Run(() => PrintProductsAsync(kafka, reporter, stopReading.Token), CancellationToken.None);
                await WarmUp.RunAsync(settings);
                var feeding = FeedAsync(input, duration, kafka, server, metrics, reporter, stop);
                await Task.WhenAny(feeding, serving);
                await stopServing.CancelAsync();
                await serving;
                await Task.Delay(10 * Tick, CancellationToken.None);
                await stopReading.CancelAsync();
                var rows = await reading;
                await feeding;
                Console.WriteLine($"{rows:N0} rows of products from {metrics.Messages.Value:N0} messages; mean latency {1000 * metrics.Latency.Sum / Math.Max(metrics.Latency.Count, 1):0} ms");
            });
    }

    // Four hours of weather: a site's spectra, an imager's pass every hour, and a sounder's. A short demo has less of each.
    private static IEnumerable<(Observation, double Due)> Simulated(TimeSpan duration, string? siteName)
    {
        var pass = new SimulatedPass(SensorCatalog.Get(SimulatedPass.DefaultSensor), seed: 1, minutes: 3 * Math.Clamp((int)duration.TotalSeconds / 15, 1, 4));
        var (site, every) = (new SimulatedSite(seed: 1, minutes: 240), Math.Clamp((int)(120 / duration.TotalSeconds), 1, 8));
        var records = site.Records().Where((_, index) => index % every == 0).Select(record => record.Spectrum with { Site = site.Site with { Name = siteName ?? site.Site.Name } });
        var sounder = new SimulatedSounder(SensorCatalog.Get(SimulatedSounder.DefaultSensor), seed: 1, minutes: Math.Clamp(duration.TotalSeconds / 4, 1, 7));
        var others = new Queue<(Observation, double Due)>(Spread(records, site.Count / every).Concat(Spread(sounder.Strips().Select(strip => strip.Block), sounder.Pixels)).OrderBy(other => other.Due));
        foreach (var strip in Spread(pass.Strips().Select(strip => strip.Block), pass.Pixels))
        {
            yield return strip;
            while (others.TryPeek(out var next) && next.Due <= strip.Due)
            {
                yield return others.Dequeue();
            }
        }

        foreach (var other in others)
        {
            yield return other;
        }
    }

    // Gives each observation the share of the whole that comes before it.
    private static IEnumerable<(Observation, double Due)> Spread(IEnumerable<Observation> observations, long total)
    {
        var done = 0.0;
        return observations.Select(observation => (observation, Math.Min(((done += observation.Count) - observation.Count) / Math.Max(total, 1), 1)));
    }

    // The input is spread over most of the time. What is too much for that goes as fast as it can, until the time is up.
    private static async Task FeedAsync(IEnumerable<(Observation, double)> input, TimeSpan duration, KafkaSettings kafka, StreamServer server, PipelineMetrics metrics, Reporter reporter, CancellationToken stop)
    {
        const double Busy = 0.85;
        using var publisher = new Publisher(kafka, kafka.Patience, new ClientLog(kafka, reporter.Log));
        await Until(() => server.IsReady);
        var (clock, sent) = (Stopwatch.StartNew(), 0);
        foreach (var (observation, due) in input)
        {
            await Until(() => sent - metrics.Messages.Value < MostAhead && clock.Elapsed >= duration * Busy * due);
            if (stop.IsCancellationRequested || clock.Elapsed > duration)
            {
                reporter.Note("the demo ended before all of its input was streamed; a larger --seconds shows more");
                break;
            }

            await await publisher.SendAsync(observation, CancellationToken.None);
            sent++;
        }

        await Until(() => metrics.Messages.Value >= sent && clock.Elapsed >= duration);

        async Task Until(Func<bool> condition)
        {
            while (!condition() && !stop.IsCancellationRequested)
            {
                await Task.Delay(Tick, CancellationToken.None);
            }
        }
    }

    private static async Task<long> PrintProductsAsync(KafkaSettings kafka, Reporter reporter, CancellationToken stop)
    {
        using var reader = new ProductReader(kafka, reporter);
        await reader.OpenAsync(CancellationToken.None);
        return await Task.Factory.StartNew(
            () =>
            {
                var (tally, sinceNews) = (new SceneTally(), Stopwatch.StartNew());
                foreach (var product in reader.Read(follow: true, stop))
                {
                    if (product is AlertProduct { Alert: var alert })
                    {
                        Console.WriteLine(Reporter.Printable($"ALERT {Names.Of(alert.Kind)}: {alert.Sentence}"));
                        continue;
                    }

                    if (product.Topic != Topics.Scenes)
                    {
                        tally.Add((TableProduct)product);
                    }

                    if (sinceNews.Elapsed > NewsInterval)
                    {
                        tally.News().ToList().ForEach(Console.WriteLine);
                        sinceNews.Restart();
                    }
                }

                tally.News().ToList().ForEach(Console.WriteLine);
                return tally.Rows;
            },
            TaskCreationOptions.LongRunning);
    }
}
