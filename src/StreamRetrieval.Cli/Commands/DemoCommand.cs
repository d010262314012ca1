using System.CommandLine;
using System.Diagnostics;
using StreamRetrieval.Cli.Terminal;
using StreamRetrieval.Cli.Web;
using StreamRetrieval.Formats.Inputs;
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
                var sources = parsed.GetValue(inputs) is [_, ..] paths ? InputSurvey.Find(paths, InputsOf(parsed, reporter), reporter) : Simulated(duration);
                if (sources.Count == 0)
                {
                    return;
                }

                using var broker = new EmbeddedBroker();
                var (kafka, metrics) = (new KafkaSettings(broker.Bootstrap), new PipelineMetrics());
                var server = new StreamServer(kafka, new CloudPipeline(settings, metrics, reporter.Note), metrics, reporter.Log);
                await using var web = await WebServer.StartAsync(parsed.GetRequiredValue(Http), metrics, () => server.IsReady, orAnyPort: parsed.GetResult(Http)!.Implicit);
                Console.WriteLine($"embedded Kafka broker at {broker.Bootstrap}\nserving at {web.Address}");

                using CancellationTokenSource stopServing = new(), stopReading = new();
                var serving = server.RunAsync(stopServing.Token);
                var reading = Task.Run(() => PrintProductsAsync(kafka, reporter, stopReading.Token), CancellationToken.None);
                await WarmUp.RunAsync(settings);
                var feeding = FeedAsync(sources, duration, kafka, server, metrics, reporter, stop);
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

    private static List<Source> Simulated(TimeSpan duration)
    {
        var pass = new SimulatedPass(SensorCatalog.Get(SimulatedPass.DefaultSensor), seed: 1, minutes: Math.Clamp(duration.TotalSeconds / 10, 1, 1440));
        return [new("simulated pass", pass.Pixels, pass.Strips().Select(strip => (Observation)strip.Block))];
    }

    // Each source is spread over most of the time. One that is too large for that goes as fast as it can, until the time is up.
    private static async Task FeedAsync(List<Source> sources, TimeSpan duration, KafkaSettings kafka, StreamServer server, PipelineMetrics metrics, Reporter reporter, CancellationToken stop)
    {
        const double Busy = 0.85;
        using var publisher = new Publisher(kafka, kafka.Patience, new ClientLog(reporter.Log));
        await Until(() => server.IsReady);
        var (clock, sent, done, total) = (Stopwatch.StartNew(), 0, 0L, sources.Sum(source => source.Size));
        foreach (var observation in sources.SelectMany(source => source.Observations))
        {
            await Until(() => sent - metrics.Messages.Value < MostAhead && clock.Elapsed >= duration * Busy * Math.Min((double)done / total, 1));
            if (stop.IsCancellationRequested || clock.Elapsed > duration)
            {
                reporter.Note("the demo ended before all of its input was streamed; a larger --seconds shows more");
                break;
            }

            await await publisher.SendAsync(observation, CancellationToken.None);
            (sent, done) = (sent + 1, done + observation.Count);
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
                    tally.Add(product);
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
